/* Scenario files: tables with one change in each row.
 *
 * The format grows by new words in the column "change", and a word never changes its meaning. So
 * every release reads older files, and refuses a newer one rather than apply a part of it. */
#include "support/containers/name_list.h"
#include "support/input.h"
#include "support/table/table.h"
#include "topology/scenario/scenario.h"

#include <math.h>
#include <string.h>

enum { CHANGE, SUBJECT, VALUE, COLUMN_COUNT };
enum { MOST_MEBIBYTES = 256 };

static const struct column_spec kinds[COLUMN_COUNT] = {
    [CHANGE] = {.name = "change", .spellings = "change|action"},
    [SUBJECT] = {.name = "subject", .spellings = "subject|what"},
    [VALUE] = {.name = "value", .spellings = "value"},
};
static const struct column_set scenario_columns = {kinds, COLUMN_COUNT, "note|notes|comment"};

static bool refuse_word(const struct table *table, const char *word) {
    struct name_list known = {0};
    for (int kind = 0; kind < CHANGE_KINDS; kind++)
        name_list_add(&known, "%s", change_syntaxes[kind].word);
    return fail_at(table->ctx, table->row.where,
                   "unknown change '%.200s'; this version of buftail knows %s", word,
                   name_list_text(&known, "and"));
}

/* What the value measures depends on the row's change. */
static bool read_number(struct table *table, struct table_column column, enum quantity quantity,
                        struct scenario_change *change) {
    struct column_spec kind = *column.kind;
    kind.quantity = quantity;
    column.kind = &kind;
    return table_number(table, &column, &change->number) &&
           (!isnan(change->number) ||
            fail_at(table->ctx, change->origin, "the value '%s' is not a number", change->value));
}

/* A buffer is a time if it ends in a unit of time. The table knows how to read the number. */
static bool read_buffer(struct table *table, struct table_column column,
                        struct scenario_change *change) {
    const char *unit = change->value + strlen(change->value);
    while (unit > change->value && !is_digit(unit[-1]))
        unit--;
    struct unit parsed;
    struct span letters = span_trim(span_of(unit));
    bool is_time = letters.length > 0 && parse_unit(letters, QUANTITY_SIZE, &parsed) &&
                   !parse_unit(letters, QUANTITY_TIME, &parsed);
    if (!read_number(table, column, is_time ? QUANTITY_TIME : QUANTITY_SIZE, change))
        return false;
    change->buffer = (struct buffer_size){change->number, is_time && isfinite(change->number)};
    return change->number >= 0 || fail_at(table->ctx, change->origin,
                                          "the buffer '%s' must not be negative", change->value);
}

static bool read_row(struct table *table, const struct table_column *columns,
                     struct scenario *scenario) {
    buftail_context *ctx = table->ctx;
    const char *word = table_text(table, &columns[CHANGE]);
    struct scenario_change change = {.kind = change_kind_named(word),
                                     .subject = table_text(table, &columns[SUBJECT]),
                                     .value = table_text(table, &columns[VALUE]),
                                     .origin = table->row.where};
    if (change.kind == CHANGE_KINDS)
        return refuse_word(table, word);
    const struct change_syntax *syntax = &change_syntaxes[change.kind];
    if (!*change.subject && !syntax->subject_optional)
        return fail_at(ctx, change.origin, "'%s' needs %s in the column 'subject'", word,
                       syntax->subject);
    if (*change.value && syntax->value == VALUE_NONE)
        return fail_at(ctx, change.origin, "'%s' takes no value; remove '%.200s'", word,
                       change.value);
    if (!*change.value && syntax->value != VALUE_NONE)
        return fail_at(ctx, change.origin, "'%s' needs a %s in the column 'value'", word,
                       syntax->value == VALUE_ROUTE ? "route" : "number");
    return (syntax->value != VALUE_BUFFER || read_buffer(table, columns[VALUE], &change)) &&
           (syntax->value != VALUE_NUMBER ||
            read_number(table, columns[VALUE], syntax->quantity, &change)) &&
           scenario_add(ctx, scenario, change);
}

/* Without its subjects, a row that scales one class would scale them all. */
static bool check_header(const struct table *table, const struct table_column *columns) {
    for (int i = CHANGE; i <= SUBJECT; i++)
        if (columns[i].index == NO_COLUMN)
            return fail_at(table->ctx, table->header.where,
                           "the column '%s' is missing; a scenario's header is "
                           "'change,subject,value'",
                           kinds[i].name);
    return true;
}

bool scenario_read(buftail_context *ctx, struct scenario *scenario, const char *path,
                   const struct table_format *format) {
    struct table_column columns[COLUMN_COUNT];
    struct table *table =
        table_open_file(ctx, path, format, MOST_MEBIBYTES, &scenario_columns, columns);
    int earlier = scenario->count;
    bool readable = table && check_header(table, columns);
    while (readable && table_next(table))
        readable = read_row(table, columns, scenario);
    table_close(table);
    if (keep_going(ctx) && scenario->count == earlier)
        warn_at(ctx, (struct origin){.file = input_name(path)}, "the scenario has no changes");
    return keep_going(ctx);
}

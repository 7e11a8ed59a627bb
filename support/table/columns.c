#include "support/table/columns.h"

#include "support/unicode.h"

#include <string.h>

struct match {
    int kind, rank;
    struct unit unit;
    bool has_unit;
    const char *problem; /* with the text in brackets, as a unit */
};

static bool is_key_part(char c) { return is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80; }

static struct heading_key key_of(struct span words) {
    struct heading_key key = {""};
    size_t length = 0;
    for (size_t i = 0; i < words.length; i++) {
        size_t space = space_length(words.text + i);
        if (space)
            i += space - 1;
        else if (is_key_part(words.text[i]) && length < LONGEST_KEY)
            key.text[length++] = lower_case(words.text[i]);
    }
    return key;
}

struct heading_key heading_key(const char *heading) {
    char room[LONGEST_NARROWED];
    return key_of(span_of(narrowed(heading, room)));
}

static int rank_of(struct span words, const char *spellings) {
    struct heading_key key = key_of(words);
    return *key.text ? span_rank(span_of(key.text), spellings) : -1;
}

bool heading_is(const char *heading, const char *spellings) {
    char room[LONGEST_NARROWED];
    return rank_of(span_of(narrowed(heading, room)), spellings) >= 0;
}

/* "Mbps" from " (in Mbps)", "_mbps" or " / Mbps". */
static struct span unit_text(const char *tail) {
    tail = skip_spaces(tail + strspn(tail, " ,:_-(["));
    if (lower_case(tail[0]) == 'i' && lower_case(tail[1]) == 'n' && tail[2] &&
        strchr(" _", tail[2]))
        tail += 3;
    return span_trim((struct span){tail, strcspn(tail, ")]")});
}

static const char *read_unit(const char *tail, enum quantity quantity, struct unit *unit) {
    struct span text = unit_text(tail);
    if (quantity != QUANTITY_FREQUENCY && text.length && text.text[0] == '/')
        text = unit_text(text.text + 1);
    return text.length ? parse_unit(text, quantity, unit) : "there is none";
}

/* "M" over a column of bytes means megabytes. */
static const char *change_unit(const char *tail, enum quantity quantity, struct unit *unit) {
    struct unit read;
    const char *problem = read_unit(tail, quantity, &read);
    if (problem)
        return problem;
    read.factor *= read.prefix_only ? unit->factor : 1;
    *unit = read;
    return NULL;
}

const char *column_set_unit(struct table_column *column, const char *text) {
    const char *problem = change_unit(text, column->kind->quantity, &column->unit);
    column->has_unit = column->has_unit || !problem;
    return problem;
}

static bool starts_word(const char *heading, size_t at) {
    return at == 0 || !is_key_part(heading[at]) || space_length(heading + at) ||
           (is_upper(heading[at]) && !is_upper(heading[at - 1]));
}

bool heading_unit(const char *heading, enum quantity quantity, struct unit *unit) {
    for (size_t at = 0; heading[at] && at < 2 * (size_t)LONGEST_KEY; at++)
        if (starts_word(heading, at) && !read_unit(heading + at, quantity, unit) &&
            (!unit->prefix_only || strpbrk(heading, "([")))
            return true;
    *unit = BASE_UNIT;
    return false;
}

static bool match_kind(const struct column_spec *kind, const char *heading, struct match *match) {
    size_t length = strcspn(heading, "([");
    match->unit = BASE_UNIT;
    if (kind->unit)
        parse_unit(span_of(kind->unit), kind->quantity, &match->unit);
    /* Units come first, since "%" and "/" are no part of a spelling. */
    for (size_t at = 1; kind->numeric && at <= length && at < LONGEST_KEY; at++) {
        match->rank =
            starts_word(heading, at) ? rank_of((struct span){heading, at}, kind->spellings) : -1;
        match->has_unit =
            match->rank >= 0 && !change_unit(heading + at, kind->quantity, &match->unit);
        if (match->has_unit)
            return true;
    }
    match->rank = rank_of((struct span){heading, length}, kind->spellings);
    /* Brackets after a name or a pure number may hold a remark. */
    if (match->rank >= 0 && heading[length] && kind->quantity != QUANTITY_NUMBER)
        match->problem = change_unit(heading + length, kind->quantity, &match->unit);
    return match->rank >= 0;
}

/* The search for a header brings many numbers here. */
static struct match match_heading(const struct column_set *set, const char *heading) {
    char room[LONGEST_NARROWED];
    heading = narrowed(heading, room);
    for (int k = 0; k < set->count && !is_digit(*heading); k++) {
        struct match match = {.kind = k};
        if (match_kind(&set->kinds[k], heading, &match))
            return match;
    }
    return (struct match){.kind = NO_COLUMN};
}

int heading_kind(const struct column_set *set, const char *heading, int *rank) {
    struct match match = match_heading(set, heading);
    if (rank)
        *rank = match.rank;
    return match.kind;
}

void columns_clear(const struct column_set *set, struct table_column *columns) {
    for (int k = 0; k < set->count; k++)
        columns[k] = (struct table_column){.kind = &set->kinds[k], .index = NO_COLUMN};
}

bool columns_offer(buftail_context *ctx, const struct column_set *set, const char *heading,
                   int index, struct origin where, struct table_column *columns) {
    struct match match = match_heading(set, heading);
    if (match.kind == NO_COLUMN)
        return true;
    struct table_column *column = &columns[match.kind];
    if (column->index != NO_COLUMN && column->rank < match.rank)
        return true;
    if (column->index != NO_COLUMN && column->rank == match.rank)
        return fail_at(ctx, where, "'%.200s' gives the %s a second time; keep only one", heading,
                       column->kind->name);
    if (match.problem)
        return fail_at(ctx, where, "the unit in '%.200s' is not understood: %s", heading,
                       match.problem);
    *column = (struct table_column){column->kind, index, match.rank, match.unit, match.has_unit};
    return true;
}

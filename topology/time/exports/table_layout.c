#include "topology/time/exports/table_layout.h"

#include <string.h>

static const char times[] = "datetimeraw|timestamp|datetime|time|ts|clock|epoch|timeutc|"
                            "timestamputc|unixtime|slot|date|start|starttime|t|day|hour|period|"
                            "interval|datum|zeit|zeitstempel|fecha|data|heure|Дата|日期|日付";

static const struct column_spec value_kind = {
    .name = "the reading",
    .spellings = "rate|load|value|demand|traffic|bandwidth|throughput|volume|mean|last|valueavg|"
                 "derivative|nonnegativederivative|utilisation|utilization|count|counter",
    .numeric = true,
    .quantity = QUANTITY_RATE};

/* The place of the heading among the spellings of time, with or without a remark in brackets. */
static int time_rank(const char *heading) {
    char start[LONGEST_KEY];
    snprintf(start, sizeof start, "%.*s", (int)strcspn(heading, "(["), heading);
    int rank = span_rank(span_of(heading_key(heading).text), times);
    if (strchr(heading, '>'))
        return -1;
    return rank >= 0 ? rank : span_rank(span_of(heading_key(start).text), times);
}

/* pandas leaves the heading of its index blank. */
static int find_time(const struct row *row) {
    int best = NO_COLUMN, best_rank = 0;
    for (int i = 0; i < row->count; i++) {
        int rank = is_digit(*row_cell(row, i)) ? -1 : time_rank(row_cell(row, i));
        if (rank >= 0 && (best == NO_COLUMN || rank < best_rank)) {
            best = i;
            best_rank = rank;
        }
    }
    if (best == NO_COLUMN && !*row_cell(row, 0) && strchr(row_cell(row, 1), '>'))
        return 0;
    return best;
}

/* A line of a preamble, such as "Date,2026-03-01", is no header. */
bool is_timed_header(const struct row *row) {
    const char *second = row_cell(row, 1);
    struct stamp_style style = {.order = DAY_FIRST};
    struct stamp stamp;
    return find_time(row) != NO_COLUMN && *row_cell(row, 0) != '#' && *second &&
           !(strpbrk(second, "-/:") && parse_stamp(&style, second, &stamp));
}

int score_timed_header(const void *unused, const struct row *row) {
    (void)unused;
    if (is_timed_header(row))
        return 4;
    if (row_next_filled(row, 0) == row->count)
        return 0;
    return row->count > 1 ? 2 : 1;
}

void table_layout_free(struct table_layout *layout) { arena_free(&layout->arena); }

static int find_heading(const struct table *table, const char *spellings) {
    for (int i = 0; i < table->width; i++)
        if (heading_is(row_cell(&table->header, i), spellings))
            return i;
    return NO_COLUMN;
}

/* Cacti's preamble starts with the graph's title and the label of its axis, in any language. */
static bool read_cacti_preamble(struct tracks *tracks, struct table *table) {
    struct line_position after = table->lines.next;
    struct row row = {.count = 0};
    table->lines.keeps = true;
    table->lines.next = (struct line_position){.line = 1};
    struct track_source *source = &tracks->source;
    if (row_read(&row, &table->lines, table->delimiter, 1) == ROW_READ && *row_cell(&row, 1)) {
        source->title = arena_format(tracks->ctx, &tracks->arena, "%s", row_cell(&row, 1));
        source->is_export = source->stamp_is_end = true;
        if (row_read(&row, &table->lines, table->delimiter, 1) == ROW_READ)
            source->unit = unit_in_text(row_cell(&row, 1));
    }
    row_free(&row);
    table->lines.keeps = false;
    table->lines.next = after;
    return keep_going(tracks->ctx);
}

static bool recognise_tool(struct tracks *tracks, struct table *table,
                           struct table_layout *layout) {
    struct track_source *source = &tracks->source;
    const char *time = row_cell(&table->header, layout->time);
    layout->is_prtg = strstr(time, "(RAW)") != NULL;
    if (layout->is_prtg)
        source->unit = (struct reading_unit){READING_RATE, BYTES_UNIT};
    if (layout->is_prtg || strcmp(time, "_time") == 0 || strcmp(time, "clock") == 0)
        source->is_export = source->stamp_is_end = true;
    for (int i = 0; i < table->width; i++)
        source->is_export |= strchr(row_cell(&table->header, i), '{') != NULL;
    source->is_export |= find_heading(table, "tags|series") != NO_COLUMN;
    bool is_first = table->row.count == 0;
    if (is_first && layout->time == 0 && table->header.where.line > 3 && !source->is_export &&
        !source->holds_demands && table->lines.text[0] != '#')
        return read_cacti_preamble(tracks, table);
    return true;
}

static bool is_value_heading(const char *heading) {
    static const struct column_set set = {&value_kind, 1, NULL};
    return heading_kind(&set, heading, NULL) != NO_COLUMN || way_in_text(heading) ||
           unit_in_text(heading).kind;
}

/* PRTG gives each channel as a volume and as a speed, each once for people and once raw. */
static bool is_prtg_speed(const char *heading) {
    return strstr(heading, "(RAW)") && way_in_text(heading) && !strstr(heading, "olum");
}

static bool holds_values(const struct table_layout *layout, const char *heading, bool needs_way) {
    if (layout->is_prtg)
        return is_prtg_speed(heading);
    if (!*heading || is_total_label(heading) || time_rank(heading) >= 0)
        return false;
    if (layout->label_count)
        return label_role_of(heading) == LABEL_OTHER && is_value_heading(heading);
    return !needs_way || way_in_text(heading) || strchr(heading, '>');
}

/* A graph of one interface also has legends for its totals and percentiles. */
static bool is_one_interface(const struct tracks *tracks, const struct table *table) {
    for (int i = 0; i < table->width && (tracks->source.link || tracks->source.title); i++)
        if (way_in_text(row_cell(&table->header, i)))
            return true;
    return false;
}

static bool find_values(struct tracks *tracks, struct table *table, struct table_layout *layout) {
    struct table_column *columns;
    if (!ARENA_ARRAY(tracks->ctx, &layout->arena, layout->values, table->width) ||
        !ARENA_ARRAY(tracks->ctx, &layout->arena, columns, table->width))
        return false;
    bool needs_way = is_one_interface(tracks, table);
    for (int i = 0; i < table->width; i++) {
        const char *heading = row_cell(&table->header, i);
        if (i == layout->time || !holds_values(layout, heading, needs_way))
            continue;
        struct table_column column = {.kind = &value_kind, .index = i};
        bool says_nothing = heading_is(heading, "rate|load|value");
        columns[layout->value_count] = column;
        layout->values[layout->value_count++] = (struct value_column){
            column, says_nothing && !strchr(heading, '%') ? NULL : heading, NONE};
    }
    if (layout->value_count == 0)
        return fail_at(tracks->ctx, table->header.where,
                       "no column holds readings; head it %s, or give a column to each, as in "
                       "time,A>B,B>A",
                       tracks->source.holds_demands ? "'load'" : "'rate', or 'in' and 'out'");
    bool is_first = table->row.count == 0;
    return !is_first || table_sample_numbers(table, columns, layout->value_count);
}

bool table_layout_read(struct tracks *tracks, struct table *table, struct table_layout *layout) {
    table_layout_free(layout);
    *layout = (struct table_layout){.time = find_time(&table->header), .clock = NO_COLUMN};
    int date = find_heading(table, "date|day|datum");
    if (date != NO_COLUMN && heading_is(row_cell(&table->header, layout->time), "time")) {
        layout->clock = layout->time;
        layout->time = date;
    }
    for (int i = 0; i < table->width && layout->label_count < MOST_LABELS - 1; i++) {
        enum label_role role = label_role_of(row_cell(&table->header, i));
        if (role != LABEL_OTHER) {
            layout->labels[layout->label_count].index = i;
            layout->labels[layout->label_count++].role = role;
        }
    }
    return recognise_tool(tracks, table, layout) && find_values(tracks, table, layout);
}

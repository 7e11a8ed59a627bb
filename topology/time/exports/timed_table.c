/* A table has a column of times, columns of labels and columns of values. A track is one column of
 * values under one set of labels, so a wide table is simply one without labels. */
#include "support/table/table.h"
#include "topology/time/exports/cells.h"
#include "topology/time/exports/exports.h"
#include "topology/time/exports/table_layout.h"

#include <limits.h>
#include <math.h>
#include <string.h>

struct timed_table {
    struct tracks *tracks;
    struct table *table;
    struct table_layout layout;
    struct stamp_style style;
    struct instants when;
};

/* The earliest and the latest time, under one order of day and month. */
struct order_trial {
    struct stamp_style style;
    double earliest, latest;
};

static bool try_order(struct order_trial *trial, const char *text) {
    struct stamp stamp;
    if (!parse_stamp(&trial->style, text, &stamp))
        return false;
    trial->earliest = fmin(trial->earliest, stamp.time);
    trial->latest = fmax(trial->latest, stamp.time);
    return true;
}

/* Looks ahead for a date that only one order can read. Failing that, readings are taken to be days
 * apart and not months. */
static void settle_date_order(struct timed_table *reader) {
    struct table *table = reader->table;
    struct order_trial day = {{.order = DAY_FIRST}, INFINITY, -INFINITY}, month = day;
    month.style.order = MONTH_FIRST;
    struct line_position start = table->lines.next;
    struct row row = {.count = 0};
    const char *text = row_cell(&table->row, reader->layout.time);
    bool by_day = try_order(&day, text), by_month = try_order(&month, text);
    table->lines.keeps = true;
    while (by_day == by_month &&
           row_read(&row, &table->lines, table->delimiter, INT_MAX) == ROW_READ) {
        by_day = try_order(&day, row_cell(&row, reader->layout.time));
        by_month = try_order(&month, row_cell(&row, reader->layout.time));
    }
    row_free(&row);
    table->lines.keeps = false;
    table->lines.next = start;
    bool is_open = by_day == by_month && day.earliest < INFINITY &&
                   (day.earliest != month.earliest || day.latest != month.latest);
    if (by_day == by_month)
        by_day = day.latest - day.earliest <= month.latest - month.earliest;
    reader->style.order = by_day ? DAY_FIRST : MONTH_FIRST;
    if (is_open)
        warn_at(table->ctx, table->row.where,
                "no date shows whether the day or the month comes first, and '%.80s' is read with "
                "the %s first; write dates as 2026-03-01 to be sure",
                text, by_day ? "day" : "month");
}

static bool read_stamp(struct timed_table *reader, struct stamp *stamp) {
    const struct row *row = &reader->table->row;
    const char *text = row_cell(row, reader->layout.time);
    char joined[128];
    if (reader->layout.clock != NO_COLUMN) {
        snprintf(joined, sizeof joined, "%.60s %.60s", text, row_cell(row, reader->layout.clock));
        text = joined;
    }
    if (parse_stamp(&reader->style, text, stamp))
        return true;
    if (reader->style.order != ORDER_UNKNOWN || !is_digit(*text))
        return false;
    settle_date_order(reader);
    return parse_stamp(&reader->style, text, stamp);
}

static int find_track(struct timed_table *reader, const struct value_column *value) {
    const struct table_layout *layout = &reader->layout;
    const struct table *table = reader->table;
    struct labels labels;
    labels.count = 0;
    for (int i = 0; i < layout->label_count; i++)
        labels_add(&labels, layout->labels[i].role, row_cell(&table->row, layout->labels[i].index));
    labels_add(&labels, LABEL_TEXT, value->heading);
    return tracks_find(reader->tracks, &labels,
                       layout->label_count ? table->row.where : table->header.where);
}

static bool read_value(struct timed_table *reader, struct value_column *value) {
    struct table *table = reader->table;
    if (value->track == NONE || reader->layout.label_count)
        value->track = find_track(reader, value);
    if (value->track == NONE)
        return false;
    struct track *track = &reader->tracks->items[value->track];
    if (!track_is_used(track))
        return true;
    const char *text = table_text(table, &value->column);
    double number = NAN;
    value->column.unit = track->unit.unit;
    if (!is_gap_text(text)) {
        if (!table_number(table, &value->column, &number))
            return false;
        track->unit_is_assumed &= !is_letter(text[strlen(text) - 1]);
    }
    if (number < 0 && reader->tracks->source.holds_demands)
        return table_refuse(table, &value->column, "a load cannot be negative");
    return tracks_add(reader->tracks, value->track, reader->when, number, table->row.where);
}

/* InfluxDB's annotations, and the sums and averages that end a report. */
static bool is_remark(const struct timed_table *reader) {
    const struct row *row = &reader->table->row;
    const char *first = row_cell(row, row_next_filled(row, 0));
    struct span word = {first, strcspn(first, " (:")};
    return *first == '#' || span_is(word, "total|totals|sum|sums|average|averages|mean|min|max") ||
           (reader->layout.is_prtg && !*row_cell(row, reader->layout.time));
}

static bool read_row(struct timed_table *reader, const char *damage) {
    struct table *table = reader->table;
    struct stamp stamp;
    if (reader->layout.time != NO_COLUMN && !read_stamp(reader, &stamp)) {
        if (is_remark(reader))
            return true;
        if (is_timed_header(&table->row)) {
            table_take_header(table);
            return table_layout_read(reader->tracks, table, &reader->layout);
        }
        return fail_at(table->ctx, table->row.where,
                       "the time '%.80s' is not understood; write it as 2026-03-01 18:05, with or "
                       "without a zone such as +01:00, or as seconds since 1970",
                       row_cell(&table->row, reader->layout.time));
    }
    if (damage)
        return fail_at(table->ctx, table->row.where, "%s", damage);
    if (reader->layout.time != NO_COLUMN) {
        stamp.kind = reader->layout.is_prtg ? STAMP_UTC : stamp.kind;
        if (!tracks_resolve(reader->tracks, stamp, &reader->when))
            return false;
    }
    for (int v = 0; v < reader->layout.value_count; v++)
        if (!read_value(reader, &reader->layout.values[v]))
            return false;
    return true;
}

static bool read_rows(struct timed_table *reader) {
    struct tracks *tracks = reader->tracks;
    if ((!is_timed_header(&reader->table->header) && !time_of_file(tracks, &reader->when)) ||
        !table_layout_read(tracks, reader->table, &reader->layout))
        return false;
    const char *damage;
    while (table_next_tolerant(reader->table, &damage))
        if (!read_row(reader, damage))
            return false;
    return keep_going(tracks->ctx);
}

bool read_timed_table(struct tracks *tracks, struct input *input, bool *is_one_slot) {
    struct table_format format = tracks->request->tables;
    format.has_preamble = true;
    struct timed_table reader = {.tracks = tracks};
    reader.table = table_open(tracks->ctx, input, &format, score_timed_header, NULL,
                              "time,link,rate or time,A>B,B>A,...");
    *is_one_slot =
        reader.table && tracks->source.holds_demands && !is_timed_header(&reader.table->header);
    bool read = reader.table && (*is_one_slot || read_rows(&reader));
    table_layout_free(&reader.layout);
    table_close(reader.table);
    return read;
}

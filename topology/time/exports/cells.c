#include "topology/time/exports/cells.h"

#include "support/table/columns.h"

#include <math.h>
#include <string.h>

bool is_gap_text(const char *text) {
    return !is_digit(*text) &&
           span_is(span_of(text), "|nan|-nan|+nan|u|unkn|null|none|undefined|na|n/a|#n/a|<na>|-|"
                                  "no data|inf|+inf|-inf");
}

bool read_cell(buftail_context *ctx, struct span text, struct origin where, double *value) {
    char plain[80];
    text = span_trim(text);
    size_t length = text.length < sizeof plain ? text.length : sizeof plain - 1;
    memcpy(plain, text.text, length);
    plain[length] = '\0';
    *value = NAN;
    if (is_gap_text(plain))
        return true;
    char *comma = strchr(plain, ',');
    if (comma)
        *comma = '.';
    return (length == text.length && !parse_quantity(plain, QUANTITY_NUMBER, value)) ||
           fail_at(ctx, where, "found '%.*s' where a number belongs; export the file again",
                   (int)utf8_length(text.text, length), text.text);
}

bool add_plain_reading(struct tracks *tracks, int track, double time, double value,
                       struct origin where) {
    struct stamp_style style = {.number_unit = 1};
    struct stamp stamp;
    struct instants when;
    if (!stamp_of_number(&style, time, &stamp))
        return fail_at(tracks->ctx, where,
                       "a reading has the time %g, where seconds since 1970 belong; export the "
                       "file again",
                       time);
    return tracks_resolve(tracks, stamp, &when) &&
           tracks_add(tracks, track, when, value * track_scale(&tracks->items[track]), where);
}

/* rrdtool holds rates, never counts. Cacti and MRTG name theirs without the unit. */
bool legends_add(struct tracks *tracks, struct legends *legends, struct span name, bool holds_bytes,
                 struct origin where) {
    struct track_source *source = &tracks->source;
    struct labels labels = {.count = 0};
    name = span_trim(name);
    const char *text = arena_text(tracks->ctx, &tracks->arena, name.text, name.length);
    if (!text || !RESERVE(tracks->ctx, legends->tracks, legends->room, legends->count + 1))
        return false;
    bool is_known = unit_in_text(text).kind || heading_is(text, "trafficin|trafficout|ds0|ds1");
    source->is_export = source->stamp_is_end = true;
    source->unit = is_known ? (struct reading_unit){READING_RATE, BYTES_UNIT}
                            : (struct reading_unit){READING_UNSTATED, BASE_UNIT};
    labels_add(&labels, LABEL_TEXT, text);
    int index = legends->tracks[legends->count++] = tracks_find(tracks, &labels, where);
    if (index != NONE && holds_bytes && tracks->items[index].unit_is_assumed)
        tracks->items[index].unit = (struct reading_unit){READING_RATE, BYTES_UNIT};
    return index != NONE;
}

bool legends_check_row(buftail_context *ctx, const struct legends *legends, size_t cells,
                       struct origin where) {
    return cells == legends->count ||
           fail_at(ctx, where,
                   "this row has %zu values for %zu names; the file may be cut short, so export it "
                   "again",
                   cells, legends->count);
}

bool legends_read(struct tracks *tracks, const struct legends *legends, size_t column, double time,
                  double value, struct origin where) {
    if (column >= legends->count)
        return legends_check_row(tracks->ctx, legends, column + 1, where);
    return add_plain_reading(tracks, legends->tracks[column], time, value, where);
}

void warn_if_thinned(const struct tracks *tracks, double rows, double step) {
    if (rows > 200 && rows <= 402 && step > 300)
        warn_at(tracks->ctx, (struct origin){.file = tracks->source.file},
                "the readings are %s apart; rrdtool xport thins them to 400 rows unless it is "
                "given --maxrows, and short peaks are then lost",
                format_quantity(step, QUANTITY_TIME).text);
}

/* The answers of Prometheus's query_range, Zabbix's history.get and trend.get, and
 * `rrdtool xport --json`. Each has one long list, which is read an item at a time. */
#include "support/json_stream.h"
#include "topology/time/exports/cells.h"
#include "topology/time/exports/exports.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct json_export {
    struct tracks *tracks;
    struct json_stream *stream;
    struct origin where; /* of the current item */
    struct legends legends;
    double time, step, rows; /* of an xport */
    long items;
};

/* These tools write most numbers as strings. */
static bool read_number(const struct json_export *reader, const json_t *value, double *number) {
    *number = json_is_number(value) ? json_number_value(value) : NAN;
    return !json_is_string(value) ||
           read_cell(reader->tracks->ctx, span_of(json_string_value(value)), reader->where, number);
}

static bool add_pair(struct json_export *reader, int track, const json_t *time,
                     const json_t *value) {
    double seconds, number;
    return read_number(reader, time, &seconds) && read_number(reader, value, &number) &&
           add_plain_reading(reader->tracks, track, seconds, number, reader->where);
}

static int find_track(struct json_export *reader, json_t *tags) {
    struct labels labels = {.count = 0};
    for (void *at = json_object_iter(tags); at; at = json_object_iter_next(tags, at)) {
        enum label_role role = label_role_of(json_object_iter_key(at));
        if (role != LABEL_OTHER)
            labels_add(&labels, role, json_string_value(json_object_iter_value(at)));
    }
    return tracks_find(reader->tracks, &labels, reader->where);
}

static bool read_prometheus_series(struct json_export *reader, json_t *series) {
    const json_t *values = json_object_get(series, "values");
    if (!values)
        return fail_at(reader->tracks->ctx, reader->where,
                       "this answer of Prometheus holds one instant; ask /api/v1/query_range, with "
                       "a start, an end and a step");
    int track = find_track(reader, json_object_get(series, "metric"));
    for (size_t i = 0; track != NONE && i < json_array_size(values); i++) {
        const json_t *pair = json_array_get(values, i);
        if (!add_pair(reader, track, json_array_get(pair, 0), json_array_get(pair, 1)))
            return false;
    }
    return track != NONE;
}

/* A trend is stamped with the start of its hour. */
static bool read_zabbix_record(struct json_export *reader, json_t *record) {
    const json_t *trend = json_object_get(record, "value_avg");
    reader->tracks->source.stamp_is_end = !trend;
    int track = find_track(reader, record);
    return track != NONE && add_pair(reader, track, json_object_get(record, "clock"),
                                     trend ? trend : json_object_get(record, "value"));
}

static bool read_xport_row(struct json_export *reader, const json_t *row) {
    size_t first = json_is_string(json_array_get(row, 0)), count = json_array_size(row) - first;
    if ((first && !read_number(reader, json_array_get(row, 0), &reader->time)) ||
        !legends_check_row(reader->tracks->ctx, &reader->legends, count, reader->where))
        return false;
    double value;
    for (size_t i = 0; i < count; i++)
        if (!read_number(reader, json_array_get(row, first + i), &value) ||
            !legends_read(reader->tracks, &reader->legends, i, reader->time, value, reader->where))
            return false;
    reader->time += reader->step;
    reader->rows++;
    return true;
}

static bool read_xport_meta(struct json_export *reader, const json_t *meta) {
    const json_t *names = json_object_get(meta, "legend");
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (!legends_add(reader->tracks, &reader->legends, span_of(name ? name : ""), false,
                         reader->where))
            return false;
    }
    return read_number(reader, json_object_get(meta, "start"), &reader->time) &&
           read_number(reader, json_object_get(meta, "step"), &reader->step);
}

static bool fail_unknown(const struct json_export *reader) {
    return fail_at(reader->tracks->ctx, json_stream_origin(reader->stream),
                   "this JSON holds no readings, or is cut short; expected the answer of "
                   "Prometheus's query_range or Zabbix's history.get, or 'rrdtool xport --json'");
}

static bool read_item(struct json_export *reader, json_t *item) {
    reader->items++;
    if (json_is_array(item) && reader->legends.count)
        return read_xport_row(reader, item);
    if (json_object_get(item, "metric"))
        return read_prometheus_series(reader, item);
    return json_object_get(item, "clock") ? read_zabbix_record(reader, item) : fail_unknown(reader);
}

static bool read_list(struct json_export *reader) {
    if (json_stream_skip(reader->stream, ']'))
        return true;
    do {
        json_stream_peek(reader->stream);
        reader->where = json_stream_origin(reader->stream);
        json_t *item = json_stream_take(reader->stream);
        bool read = item && read_item(reader, item);
        json_decref(item);
        if (!read)
            return false;
    } while (json_stream_skip(reader->stream, ','));
    return json_stream_skip(reader->stream, ']') || fail_unknown(reader);
}

static bool read_container(struct json_export *reader, int depth);

static bool read_member(struct json_export *reader, const char *name, int depth) {
    if (span_is(span_of(name), "data|result"))
        return read_container(reader, depth + 1);
    reader->where = json_stream_origin(reader->stream);
    json_t *value = json_stream_take(reader->stream);
    bool read = value && (strcmp(name, "meta") != 0 || read_xport_meta(reader, value));
    const char *error =
        json_string_value(json_is_object(value) ? json_object_get(value, "data") : value);
    if (error && strcmp(name, "error") == 0)
        read = fail_at(reader->tracks->ctx, reader->where,
                       "the server answered with an error instead of readings: %.300s", error);
    json_decref(value);
    return read;
}

static bool read_container(struct json_export *reader, int depth) {
    if (json_stream_skip(reader->stream, '['))
        return read_list(reader);
    if (depth > 2 || !json_stream_skip(reader->stream, '{'))
        return fail_unknown(reader);
    do {
        json_t *key = json_stream_take(reader->stream);
        bool read = json_is_string(key) && json_stream_skip(reader->stream, ':') &&
                    read_member(reader, json_string_value(key), depth);
        json_decref(key);
        if (!read)
            return fail_unknown(reader);
    } while (json_stream_skip(reader->stream, ','));
    return json_stream_skip(reader->stream, '}') || fail_unknown(reader);
}

/* A long period takes several queries, whose answers may follow each other in one file. */
bool read_json_export(struct tracks *tracks, struct input *input) {
    tracks->source.is_export = tracks->source.stamp_is_end = true;
    struct json_export reader = {
        .tracks = tracks,
        .stream = json_stream_open(tracks->ctx, input, tracks->request->tables.encoding)};
    bool read = reader.stream != NULL;
    while (read && json_stream_peek(reader.stream))
        read = read_container(&reader, 0);
    if (read && reader.items == 0)
        fail_unknown(&reader);
    else if (read)
        warn_if_thinned(tracks, reader.rows, reader.step);
    json_stream_close(reader.stream);
    free(reader.legends.tracks);
    return keep_going(tracks->ctx);
}

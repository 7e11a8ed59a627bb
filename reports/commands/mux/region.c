#include "reports/commands/mux/region.h"

#include "reports/commands/mux/common.h"
#include "reports/write/csv_table.h"
#include "reports/write/text.h"

#include <inttypes.h>

enum { USUAL_BOUNDARY_ROWS = 30 };

static const struct traffic_class *axis_class(const struct region *region, int axis) {
    return &region->input.classes[region->axes[axis].traffic];
}

static void write_lead(struct report *out, const struct region *region) {
    const char *names = "", *last = axis_class(region, region->axis_count - 1)->name;
    bool sessions = false;
    for (int axis = 0; axis < region->axis_count; axis++) {
        sessions = sessions || !has_sources(axis_class(region, axis));
        if (axis + 1 < region->axis_count)
            names = joined(out, names, " and ", axis_class(region, axis)->name);
    }
    const char *target =
        phrase(out, "the %s within %g, at a capacity of %s and a buffer of %s",
               measure_label(region->target.measure), region->target.limit,
               rate_text(out, region->input.capacity), size_text(out, region->buffer));
    if (region->row_count == 0)
        paragraph(out, "Nothing can be admitted: the other classes alone do not keep %s.", target);
    else
        paragraph(out, "The largest count of %s that keeps %s%s%s.%s", last, target,
                  *names ? ", for each count of " : "", names,
                  sessions ? " Sessions count by their mean number in progress." : "");
    if (region->background_load > 0)
        paragraph(out, "The other classes stay as they are, with a load of %s.",
                  rate_text(out, region->background_load));
}

/* A long boundary is shown at even steps, from its first row to its last. */
static void write_table(struct report *out, const void *data) {
    const struct region *region = data;
    write_queue_origin(out, &region->input);
    write_lead(out, region);
    struct column columns[MOST_REGION_AXES + 5] = {0};
    int count = 0;
    for (; count < region->axis_count; count++)
        columns[count] = (struct column){axis_class(region, count)->name, COLUMN_NUMBER};
    columns[count++] = (struct column){"Stable up to", COLUMN_NUMBER};
    columns[count++] = (struct column){"Utilisation", COLUMN_NUMBER};
    columns[count++] = (struct column){"Value", COLUMN_NUMBER};
    columns[count] = (struct column){"Judged by", COLUMN_TEXT};
    struct listing listing = listing_begin(out, NULL, columns);
    bool sampled = region->target.by == JUDGED_BY_ESTIMATE, doubtful = false;
    const char *mark = sampled ? "*" : "?";
    int shown = listing_rows(&listing, region->row_count, USUAL_BOUNDARY_ROWS);
    for (int64_t i = 0; i < shown; i++) {
        const struct region_row *row =
            &region->rows[i ? i * (region->row_count - 1) / (shown - 1) : 0];
        for (int axis = 0; axis < region->axis_count; axis++)
            cell(&listing, phrase(out, "%" PRId64, row->counts[axis]));
        cell(&listing, phrase(out, "%" PRId64, row->stable));
        cell(&listing, percent_text(out, region_row_load(region, row) / region->input.capacity));
        cell(&listing, phrase(out, "%s%s", probability_text(out, row->judged.log_value),
                              row->judged.doubtful ? mark : ""));
        doubtful = doubtful || row->judged.doubtful;
        bool usual = row->judged.criterion == region->target.measure;
        cell(&listing, usual ? "" : measure_label(row->judged.criterion));
    }
    listing_end(&listing);
    if (sampled && shown > 0)
        paragraph(
            out, "Each value is the upper end of the estimate's 95%% interval.%s",
            doubtful
                ? " * marks one that missed its precision; a larger --effort samples for longer."
                : "");
    else if (doubtful)
        paragraph(out, "? marks a formula that does not hold there, for the reason in a warning. "
                       "--by estimate samples the queue instead.");
}

static void put_details(struct json object, const struct region *region,
                        const struct region_row *row) {
    put_number(object, "load", region_row_load(region, row));
    put_text(object, "regime", regime_name(row->judged.regime));
    put_text(object, "criterion", criterion_name(row->judged.criterion, row->judged.by_estimate));
    put_logarithmic(object, "value", row->judged.log_value);
    put_flag(object, "in_doubt", row->judged.doubtful);
    put_cautions(object, row->judged.cautions);
}

static const struct csv_column detail_columns[] = {{.title = "stable"},
                                                   {.title = "load"},
                                                   {.title = "regime"},
                                                   {.title = "criterion"},
                                                   {.title = "value"},
                                                   {.title = "cautions"},
                                                   {0}};

static void write_csv(struct report *out, const void *data) {
    const struct region *region = data;
    struct csv_table table = csv_table_begin(out, NULL);
    for (int axis = 0; axis < region->axis_count; axis++)
        add_column(&table, (struct csv_column){.title = axis_class(region, axis)->name,
                                               .path = phrase(out, "counts.%d", axis)});
    add_columns(&table, detail_columns);
    for (int i = 0; i < region->row_count && keep_going(out->ctx); i++) {
        const struct region_row *row = &region->rows[i];
        struct json object = next_row(&table), counts = put_list(object, "counts");
        for (int axis = 0; axis < region->axis_count; axis++)
            put_count(counts, NULL, row->counts[axis]);
        put_count(object, "stable", row->stable);
        put_details(object, region, row);
        put_if_tiny(object, "value", row->judged.log_value);
    }
    csv_table_end(&table);
}

static void put_counts(struct json list, const struct region *region, const struct region_row *row,
                       int64_t last) {
    struct json counts = put_list(list, NULL);
    for (int axis = 0; axis + 1 < region->axis_count; axis++)
        put_count(counts, NULL, row->counts[axis]);
    put_count(counts, NULL, last);
}

static void put_rows(struct json root, const struct region *region) {
    struct json boundary = put_list(root, "boundary"), stability = put_list(root, "stability");
    struct json details = put_list(root, "details");
    for (int i = 0; i < region->row_count; i++) {
        const struct region_row *row = &region->rows[i];
        put_counts(boundary, region, row, row->counts[region->axis_count - 1]);
        put_counts(stability, region, row, row->stable);
        put_details(put_object(details, NULL), region, row);
    }
}

static void write_json(struct json root, const void *data) {
    const struct region *region = data;
    put_number(root, "capacity", region->input.capacity);
    put_number(root, "buffer", region->buffer);
    put_target(root, region->target);
    put_warnings(root, region->caution_counts);
    put_queue_input(root, &region->input);
    put_number(root, "background_load", region->background_load);
    struct json axes = put_list(root, "axes");
    for (int axis = 0; axis < region->axis_count; axis++) {
        struct json object = put_object(axes, NULL);
        put_text(object, "class", axis_class(region, axis)->name);
        put_number(object, "unit_load", region->axes[axis].unit_load);
    }
    put_rows(root, region);
}

static void free_region(void *data) { region_free(data); }

const struct result_kind region_kind = {.command = "region",
                                        .table = write_table,
                                        .csv = write_csv,
                                        .json = write_json,
                                        .free = free_region};

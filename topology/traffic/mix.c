#include "topology/traffic/mix.h"

#include "topology/size_limits.h"
#include "topology/traffic/fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool add_profile(buftail_context *ctx, struct mix *mix, const struct class_fields *fields,
                        enum class_field weight) {
    const char *name = fields->text[FIELD_NAME];
    const double *number = fields->number;
    bool is_total = mix->count > 0 && is_total_label(name);
    if (is_total)
        warn_at(ctx, fields->where, "skipped this line of totals");
    if (is_total || number[weight] == 0)
        return true;
    if (isnan(number[weight]))
        return fail_at(ctx, fields->where,
                       "this profile has no share; give its part of the load, such as 0.25");
    if (mix->count == MOST_PROFILES)
        return fail_at(ctx, fields->where, "a mix has at most %d profiles; merge similar ones",
                       MOST_PROFILES);
    name = *name ? arena_text(ctx, &mix->arena, name, strlen(name))
                 : arena_format(ctx, &mix->arena, "%zu", mix->count + 1);
    struct given_service service;
    if (!name || !parse_service(ctx, fields, &service) ||
        !RESERVE(ctx, mix->profiles, mix->room, mix->count + 1))
        return false;
    mix->profiles[mix->count++] = (struct profile){name,
                                                   number[weight],
                                                   number[FIELD_RATE],
                                                   number[FIELD_BETA],
                                                   number[FIELD_DURATION],
                                                   fields->where,
                                                   service};
    return true;
}

/* Fractions and percentages are both taken as they are, even when rounded. */
static bool scale_shares(buftail_context *ctx, struct mix *mix, bool are_loads,
                         struct origin header) {
    double total = 0;
    for (size_t p = 0; p < mix->count; p++)
        total += mix->profiles[p].share;
    if (mix->count == 0)
        return fail_at(ctx, header,
                       "the mix has no profile with a share above 0; add one below the header");
    if (!are_loads && fabs(total - 1) > 0.011 && fabs(total - 100) > 1.1)
        warn_at(ctx, header, "the shares add up to %g, and are scaled to add up to 1", total);
    for (size_t p = 0; p < mix->count; p++)
        mix->profiles[p].share /= total;
    return true;
}

static bool read_profiles(struct table *table, const struct table_column *columns,
                          struct mix *mix) {
    buftail_context *ctx = table->ctx;
    enum class_field weight = columns[FIELD_SHARE].index == NO_COLUMN ? FIELD_LOAD : FIELD_SHARE;
    if (columns[weight].index == NO_COLUMN)
        return fail_at(
            ctx, table->header.where,
            "the mix has no column 'share'; its header is name,share,rate,beta,duration");
    while (table_next(table)) {
        struct class_fields fields;
        if (!fields_from_row(table, columns, mix_columns.count, &fields) ||
            !add_profile(ctx, mix, &fields, weight))
            return false;
    }
    return keep_going(ctx) && scale_shares(ctx, mix, weight == FIELD_LOAD, table->header.where);
}

bool mix_read(buftail_context *ctx, const char *path, const struct table_format *format,
              struct mix *mix) {
    struct table_column columns[FIELD_COUNT];
    struct table *table =
        table_open_file(ctx, path, format, TABLE_MEBIBYTES, &mix_columns, columns);
    bool done = table && read_profiles(table, columns, mix);
    table_close(table);
    return done;
}

void mix_free(struct mix *mix) {
    arena_free(&mix->arena);
    free(mix->profiles);
}

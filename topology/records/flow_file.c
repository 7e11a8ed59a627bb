#include "topology/records/flow_file.h"

#include "topology/records/flow_times.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BITS 1e30
#define MOST_SAMPLING 1e9

struct flow_file {
    const struct flow_request *request;
    struct skip_tally *skips;
    struct flow_rows rows;
    struct flow_clock clock;
    enum flow_field amount; /* the bytes or the size */
    double most_sampling;
    long two_way, usual_packets, unusual_packets;
};

static bool check_columns(struct flow_file *file) {
    struct flow_rows *rows = &file->rows;
    buftail_context *ctx = rows->table->ctx;
    const struct row *header = &rows->table->header;
    const char *class_column = file->request->class_column;
    file->amount = flow_rows_have(rows, FLOW_BYTES) ? FLOW_BYTES : FLOW_SIZE;
    if (class_column && !flow_rows_have(rows, FLOW_CLASS))
        return fail(ctx, BUFTAIL_BAD_USAGE, "--class-column '%s': %s has no such column",
                    class_column, header->where.file);
    if (!flow_rows_have(rows, FLOW_DURATION) &&
        !(flow_rows_have(rows, FLOW_START) && flow_rows_have(rows, FLOW_END)))
        return fail_at(
            ctx, header->where,
            "the records have no duration; add a column 'duration', or 'start' and 'end'");
    if (!flow_rows_have(rows, file->amount))
        return fail_at(ctx, header->where, "the records have no size; add a column 'bytes'");
    const struct table_column *amount = &rows->columns[file->amount];
    if (file->amount == FLOW_SIZE && !amount->has_unit && amount->rank < 2)
        return fail_at(ctx, header->where,
                       "'%s' could be in bits or bytes; call the column 'bytes' or 'bits'",
                       amount->rank ? "volume" : "size");
    for (enum flow_field port = FLOW_SOURCE_PORT; class_column && port <= FLOW_TARGET_PORT; port++)
        if (!flow_rows_have(rows, port) && heading_is(class_column, rows->kinds[port].spellings))
            rows->columns[port].index = rows->columns[FLOW_CLASS].index;
    return true;
}

struct flow_file *flow_file_open(buftail_context *ctx, const char *path,
                                 const struct flow_request *request, struct skip_tally *skips) {
    struct flow_file *file = allocate(ctx, 1, sizeof *file);
    if (!file)
        return NULL;
    file->request = request;
    file->skips = skips;
    file->most_sampling = 1;
    file->clock = (struct flow_clock){
        .rows = &file->rows, .skips = skips, .needs_times = request->needs_times};
    if (flow_rows_open(ctx, path, &request->tables, request->class_column, &file->rows) &&
        check_columns(file))
        return file;
    flow_file_close(file);
    return NULL;
}

void flow_file_close(struct flow_file *file) {
    if (file)
        flow_rows_close(&file->rows);
    free(file);
}

static bool skip_cell(struct flow_file *file, enum skip_cause cause, enum flow_field field,
                      const char *problem) {
    return skip_flow_cell(&file->rows, file->skips, cause, field, problem);
}

static bool read_amount(struct flow_file *file, enum flow_field field, double *bits) {
    const char *problem = table_try_number(file->rows.table, &file->rows.columns[field], bits);
    if (problem)
        return skip_cell(file, SKIP_UNREADABLE, field, problem);
    return !(*bits < 0 || *bits > MOST_BITS) ||
           skip_cell(file, SKIP_COUNTER_WRAP, field, "must be 0 or more, and at most 1e30 bits");
}

/* No packet holds a megabyte, even with offloading. A count past 2^32 bytes takes 65,536 packets,
 * and if it wraps may leave them less than an IP header each. Packets count against the bytes only
 * while 99 % of the records have had packets of a usual size. */
static bool fits_packets(struct flow_file *file, double bits) {
    const char *text = flow_text(&file->rows, FLOW_PACKETS);
    double packets = 0;
    if (!*text || text[strspn(text, "0123456789")] ||
        flow_rows_have(&file->rows, FLOW_MORE_BYTES) ||
        parse_quantity(text, QUANTITY_NUMBER, &packets) || packets < 1)
        return true;
    double size = bits / 8 / packets;
    bool trusted = file->usual_packets > 100 * file->unusual_packets;
    bool impossible = size > 1e6 || (packets > 65536 && size < 20);
    file->usual_packets += size >= 20 && size <= 9216;
    file->unusual_packets += size < 20 || size > 9216;
    return !trusted || !impossible ||
           skip_cell(file, SKIP_COUNTER_WRAP, file->amount, "does not fit the number of packets");
}

/* "1000", "1:1000", "1/1000" and "0.001" are all one packet in a thousand. 0 means no sampling. */
static bool read_sampling(struct flow_file *file, double *sampling) {
    const char *text = flow_text(&file->rows, FLOW_SAMPLING);
    *sampling = file->request->sampling;
    if (!isnan(*sampling))
        return true;
    const char *ratio = *text == '1' ? strpbrk(text, ":/") : NULL;
    const char *problem =
        ratio ? parse_quantity(ratio + 1, QUANTITY_NUMBER, sampling)
              : table_try_number(file->rows.table, &file->rows.columns[FLOW_SAMPLING], sampling);
    if (isnan(*sampling) || *sampling == 0)
        *sampling = 1;
    *sampling = *sampling > 0 && *sampling < 1 ? 1 / *sampling : *sampling;
    return (!problem && *sampling >= 1 && *sampling <= MOST_SAMPLING) ||
           skip_cell(file, SKIP_UNREADABLE, FLOW_SAMPLING,
                     "expected 1000 for one packet in a thousand; or give --sampling");
}

static bool read_bits(struct flow_file *file, double *bits) {
    double more = 0, sampling = 1;
    if (!read_amount(file, file->amount, bits) || !fits_packets(file, *bits) ||
        (flow_rows_have(&file->rows, FLOW_MORE_BYTES) &&
         !read_amount(file, FLOW_MORE_BYTES, &more)) ||
        !read_sampling(file, &sampling))
        return false;
    *bits = sampling * (isnan(more) ? *bits : *bits + more);
    file->most_sampling = fmax(file->most_sampling, sampling);
    file->two_way += strpbrk(flow_text(&file->rows, FLOW_UNUSED_BYTES), "123456789") != NULL;
    return true;
}

/* FNV-1a. */
static uint64_t flow_key(const struct flow_rows *rows) {
    static const enum flow_field parts[] = {FLOW_SOURCE_PORT, FLOW_TARGET_PORT, FLOW_SOURCE,
                                            FLOW_TARGET,      FLOW_PROTOCOL,    FLOW_EXPORTER};
    uint64_t hash = 14695981039346656037U;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const char *text = flow_text(rows, parts[i]);
        if (!*text && i < 4)
            return 0;
        do
            hash = (hash ^ (unsigned char)*text) * 1099511628211U;
        while (*text++);
    }
    return hash | 1;
}

static const char *optional_text(const struct flow_rows *rows, enum flow_field field) {
    if (!flow_rows_have(rows, field))
        return NULL;
    const char *text = flow_text(rows, field);
    return rows->layout->omits_zeros && strcmp(text, "-") == 0 ? "" : text;
}

static bool read_record(struct flow_file *file, struct flow_record *record) {
    const struct flow_rows *rows = &file->rows;
    record->where = rows->table->row.where;
    if (!read_flow_times(&file->clock, &record->start, &record->duration) ||
        !read_bits(file, &record->bits))
        return false;
    if (isnan(record->duration) || isnan(record->bits))
        return skip_record(file->skips, SKIP_INCOMPLETE, record->where, "the %s is missing",
                           isnan(record->bits) ? "size" : "duration");
    record->class_name = optional_text(rows, FLOW_CLASS);
    record->source = optional_text(rows, FLOW_SOURCE);
    record->target = optional_text(rows, FLOW_TARGET);
    record->key = flow_key(rows);
    return true;
}

bool flow_file_next(struct flow_file *file, struct flow_record *record) {
    const char *damage;
    while (flow_rows_next(&file->rows, &damage))
        if (damage ? skip_record(file->skips, SKIP_UNREADABLE, file->rows.table->row.where, "%s",
                                 damage)
                   : read_record(file, record))
            return true;
    return false;
}

struct flow_findings flow_file_findings(const struct flow_file *file) {
    const struct table *table = file->rows.table;
    struct flow_findings findings = {.layout = file->rows.layout->name,
                                     .sampling = file->most_sampling};
    settle_time_units(&file->clock, &findings.start_scale, &findings.duration_scale);
    if (file->two_way)
        warn_at(table->ctx, table->header.where,
                "ignored the reverse bytes of %ld record%s; export one record for each direction",
                file->two_way, file->two_way == 1 ? "" : "s");
    return findings;
}

#include "topology/records/flow_file.h"

#include "topology/records/flow_sampling.h"
#include "topology/records/flow_times.h"

#include <arpa/inet.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BITS 1e30

enum { FEWEST_TINY = 20 };

struct flow_file {
    const struct flow_request *request;
    struct skip_tally *skips;
    struct flow_rows rows;
    struct flow_clock clock;
    enum flow_field amount; /* the bytes or the size */
    struct flow_sampling sampling;
    long mirrored, tiny_packets, usual_packets, unusual_packets;
};

static bool check_columns(struct flow_file *file) {
    struct flow_rows *rows = &file->rows;
    buftail_context *ctx = rows->table->ctx;
    const struct row *header = &rows->table->header;
    const char *class_column = file->request->class_column;
    file->amount = flow_rows_have(rows, FLOW_BYTES) || !flow_rows_have(rows, FLOW_SIZE) ? FLOW_BYTES
                                                                                        : FLOW_SIZE;
    if (class_column && !flow_rows_have(rows, rows->class_field))
        return fail(ctx, BUFTAIL_BAD_USAGE, "--class-column '%s': %s has no such column",
                    class_column, header->where.file);
    if (!flow_rows_have_duration(rows))
        return fail_at(
            ctx, header->where,
            "the records have no duration; add a column 'duration', or 'start' and 'end'");
    if (!flow_rows_have_size(rows))
        return fail_at(ctx, header->where, "the records have no size; add a column 'bytes'");
    const struct table_column *amount = &rows->columns[file->amount];
    if (file->amount == FLOW_SIZE && !amount->has_unit && amount->rank < 2)
        return fail_at(ctx, header->where,
                       "'%s' could be in bits or bytes; call the column 'bytes' or 'bits'",
                       amount->rank ? "volume" : "size");
    for (enum flow_field field = FLOW_SOURCE_PORT; class_column && field <= FLOW_DIRECTION; field++)
        if (!flow_rows_have(rows, field) && heading_is(class_column, rows->kinds[field].spellings))
            rows->columns[field].index = rows->columns[FLOW_CLASS].index;
    return true;
}

struct flow_file *flow_file_open(buftail_context *ctx, const char *path,
                                 const struct flow_request *request, struct skip_tally *skips) {
    struct flow_file *file = allocate(ctx, 1, sizeof *file);
    if (!file)
        return NULL;
    file->request = request;
    file->skips = skips;
    file->sampling =
        (struct flow_sampling){.rows = &file->rows, .skips = skips, .given = request->sampling};
    file->clock = (struct flow_clock){
        .rows = &file->rows, .skips = skips, .needs_times = request->needs_times};
    if (flow_rows_open(ctx, path, &request->tables, request->class_column, &file->rows) &&
        check_columns(file))
        return file;
    flow_file_close(file);
    return NULL;
}

void flow_file_close(struct flow_file *file) {
    if (!file)
        return;
    flow_rows_close(&file->rows);
    flow_sampling_free(&file->sampling);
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
static bool fits_packets(struct flow_file *file, double bits, double packets) {
    if (!(packets >= 1) || isnan(bits) || file->rows.layout->fields[FLOW_MORE_BYTES].spellings)
        return true;
    double size = bits / 8 / packets;
    bool trusted = file->usual_packets > 100 * file->unusual_packets;
    bool impossible = size > 1e6 || (packets > 65536 && size < 20);
    file->usual_packets += size >= 20 && size <= 9216;
    file->tiny_packets += size < 20;
    file->unusual_packets += size < 20 || size > 9216;
    return !trusted || !impossible ||
           skip_cell(file, SKIP_COUNTER_WRAP, file->amount, "does not fit the number of packets");
}

static bool read_optional(struct flow_file *file, enum flow_field field, double *bits) {
    *bits = NAN;
    return !flow_rows_have(&file->rows, field) || read_amount(file, field, bits);
}

/* Both directions together, and the part of the reverse one. In NetFlow, OUT_BYTES may be the same
 * packets as they leave the router, and then equals IN_BYTES. */
static bool read_directions(struct flow_file *file, double *bits, double *reverse) {
    double more, forward;
    if (!read_optional(file, FLOW_MORE_BYTES, &more) ||
        !read_optional(file, FLOW_FORWARD_BYTES, &forward) ||
        !read_optional(file, FLOW_REVERSE_BYTES, reverse))
        return false;
    if (more == *bits && more > 0 && !file->rows.layout->fields[FLOW_MORE_BYTES].spellings) {
        file->mirrored++;
        more = 0;
    }
    if (!isnan(more)) {
        *bits += more;
        *reverse = more;
    } else if (isnan(*bits)) {
        *bits = isnan(*reverse) ? forward : fmax(forward, 0) + *reverse;
    } else if (isnan(*reverse)) {
        *reverse = *bits - forward;
    }
    *reverse = *reverse > 0 ? fmin(*reverse, *bits) : 0;
    return true;
}

static double optional_number(const struct flow_rows *rows, enum flow_field field) {
    const char *text = flow_text(rows, field);
    double number = NAN;
    return is_digit(*text) && !parse_quantity(text, QUANTITY_NUMBER, &number) ? number : NAN;
}

static bool read_bits(struct flow_file *file, struct flow_record *record) {
    const struct flow_rows *rows = &file->rows;
    double packets = optional_number(rows, FLOW_PACKETS), factor = 1;
    if (!read_optional(file, file->amount, &record->bits) ||
        !fits_packets(file, record->bits, packets) ||
        !read_directions(file, &record->bits, &record->detail.reverse_bits) ||
        !read_sampling(&file->sampling, record->bits, packets, &record->detail, &factor))
        return false;
    double rate = 8 * optional_number(rows, FLOW_BYTE_RATE);
    note_stated_rate(&file->clock, record->duration,
                     record->bits / (isnan(rate) ? optional_number(rows, FLOW_BIT_RATE) : rate));
    record->bits *= factor;
    record->detail.reverse_bits *= factor;
    return true;
}

/* FNV-1a over these fields; 0 if one of the first `needed` is blank, or if all are. */
static uint32_t hash_fields(const struct flow_rows *rows, enum flow_field first,
                            enum flow_field last, int needed, uint32_t seed) {
    uint64_t hash = 14695981039346656037U ^ seed;
    bool any = false;
    for (enum flow_field field = first; field <= last; field++) {
        const char *text = flow_text(rows, field);
        if (!*text && (int)(field - first) < needed)
            return 0;
        any = any || *text;
        do
            hash = (hash ^ (unsigned char)*text) * 1099511628211U;
        while (*text++);
    }
    return any ? (uint32_t)(hash ^ hash >> 32) | 1 : 0;
}

bool is_address(const char *text) {
    struct in6_addr address;
    return inet_pton(AF_INET, text, &address) == 1 || inet_pton(AF_INET6, text, &address) == 1;
}

static struct flow_detail identify(const struct flow_rows *rows) {
    struct flow_detail detail = {.hosts = hash_fields(rows, FLOW_SOURCE, FLOW_TARGET, 2, 0),
                                 .exporter = hash_fields(rows, FLOW_EXPORTER, FLOW_EXPORTER, 0, 0),
                                 .interface = hash_fields(rows, FLOW_INPUT, FLOW_DIRECTION, 0, 0)};
    if (detail.hosts)
        detail.ports = hash_fields(rows, FLOW_SOURCE_PORT, FLOW_PROTOCOL, 2, detail.hosts);
    if (detail.hosts && !detail.ports && !is_address(flow_text(rows, FLOW_SOURCE)))
        detail.hosts = 0;
    return detail;
}

static const char *optional_text(const struct flow_rows *rows, enum flow_field field) {
    if (!flow_rows_have(rows, field))
        return NULL;
    const char *text = flow_text(rows, field);
    return rows->layout->omits_zeros && strcmp(text, "-") == 0 ? "" : text;
}

/* UDP on port 443 is taken for QUIC. */
static enum transport transport_of(const struct flow_rows *rows) {
    const char *protocol = optional_text(rows, FLOW_PROTOCOL);
    if (!protocol || !*protocol)
        return TRANSPORT_NOT_GIVEN;
    bool is_quic = span_is(span_of(protocol), "udp|17") &&
                   (span_is(span_of(flow_text(rows, FLOW_SOURCE_PORT)), "443|https") ||
                    span_is(span_of(flow_text(rows, FLOW_TARGET_PORT)), "443|https"));
    return is_quic || span_is(span_of(protocol), "tcp|6|quic|sctp|132") ? TRANSPORT_ELASTIC
                                                                        : TRANSPORT_FIXED_RATE;
}

static bool read_record(struct flow_file *file, struct flow_record *record) {
    const struct flow_rows *rows = &file->rows;
    record->where = rows->table->row.where;
    record->detail = identify(rows);
    if (!read_flow_times(&file->clock, &record->start, &record->duration) ||
        !read_bits(file, record))
        return false;
    if (isnan(record->duration) || isnan(record->bits))
        return skip_record(file->skips, SKIP_INCOMPLETE, record->where, "the %s is missing",
                           isnan(record->bits) ? "size" : "duration");
    record->class_name = optional_text(rows, rows->class_field);
    record->transport = transport_of(rows);
    record->source = optional_text(rows, FLOW_SOURCE);
    record->target = optional_text(rows, FLOW_TARGET);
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
                                     .face = file->clock.face,
                                     .sampling = settle_sampling(&file->sampling)};
    settle_time_units(&file->clock, &findings.start_scale, &findings.duration_scale);
    if (file->mirrored)
        warn_at(table->ctx, table->header.where,
                "the outgoing bytes equal the incoming ones in %ld record%s, and count once",
                file->mirrored, file->mirrored == 1 ? "" : "s");
    if (file->tiny_packets >= FEWEST_TINY && file->tiny_packets > 10 * file->usual_packets)
        warn_at(table->ctx, table->header.where,
                "most records have under 20 bytes a packet, which is less than an IP header, so "
                "the load may be far too low; put the unit in the heading, as in 'size (kB)'");
    return findings;
}

void flow_file_correct(const struct flow_file *file, double *bits, struct flow_detail *detail) {
    double factor = sampling_correction(&file->sampling, detail);
    *bits *= factor;
    detail->reverse_bits *= factor;
}

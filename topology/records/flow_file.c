#include "topology/records/flow_file.h"

#include "support/memory.h"
#include "support/table/table.h"
#include "topology/records/timestamp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FLOW_MEBIBYTES = 32768 };

/* As seconds since 1970 this is the year 5138; as milliseconds, 1973. */
#define LATEST_TIME 1e11
#define SHORTEST_DURATION 1e-15
#define MOST_BITS 1e30

enum { CLASS, SOURCE, TARGET, START, END, DURATION, BYTES, SIZE, REVERSE_BYTES, KIND_COUNT };

static const struct column_spec kinds[KIND_COUNT] = {
    [CLASS] = {"class",
               .spellings = "class|classname|trafficclass|application|app|service|profile|name"},
    [SOURCE] = {"source",
                .spellings = "source|src|from|origin|ingress|sa|srcaddr|srcip|sourceip|sip"},
    [TARGET] = {"target",
                .spellings =
                    "target|dst|to|destination|dest|egress|da|dstaddr|dstip|destinationip|dip"},
    [START] = {"start",
               .spellings = "start|starttime|ts|firstseen|datefirstseen|flowstart|stime|first|"
                            "begin|timestamp|time",
               .numeric = true, .quantity = QUANTITY_TIME},
    [END] = {"end", .spellings = "end|endtime|te|lastseen|datelastseen|flowend|etime|last|stop",
             .numeric = true, .quantity = QUANTITY_TIME},
    [DURATION] = {"duration", .spellings = "duration|td|dur|flowduration", .numeric = true,
                  .quantity = QUANTITY_TIME},
    [BYTES] = {"bytes",
               .spellings = "bytes|ibyt|inbytes|octets|doctets|octetdeltacount|totalbytes|totbytes",
               .numeric = true, .quantity = QUANTITY_SIZE, .unit = "B"},
    [SIZE] = {"size", .spellings = "size|volume|bits", .numeric = true, .quantity = QUANTITY_SIZE},
    [REVERSE_BYTES] = {"obyt", .spellings = "obyt|outbytes"},
};

static const char usual_columns[] =
    "sp|dp|pr|flg|fwd|stos|ipkt|opkt|in|out|sas|das|smk|dmk|dtos|dir|nh|nhb|svln|dvln|ismc|odmc|"
    "idmc|osmc|mpls1|mpls2|mpls3|mpls4|mpls5|mpls6|mpls7|mpls8|mpls9|mpls10|cl|sl|al|ra|eng|exid|"
    "tr|proto|srcport|dstport|packets|flows";

struct flow_file {
    struct table *table;
    struct heading_key class_heading;
    struct column_spec kinds[KIND_COUNT];
    struct table_column columns[KIND_COUNT];
    const struct table_column *amount; /* the bytes or the size */
    long incomplete, two_way;
    struct origin first_incomplete;
};

static bool has(const struct flow_file *file, int kind) {
    return file->columns[kind].index != NO_COLUMN;
}

static bool check_columns(struct flow_file *file, const struct flow_request *request) {
    buftail_context *ctx = file->table->ctx;
    const struct row *header = &file->table->header;
    file->amount = &file->columns[has(file, BYTES) ? BYTES : SIZE];
    const char *amount = row_cell(header, file->amount->index);
    if (request->class_column && !has(file, CLASS))
        return fail(ctx, BUFTAIL_BAD_USAGE, "--class-column '%s': %s has no such column",
                    request->class_column, header->where.file);
    if (!has(file, DURATION) && !(has(file, START) && has(file, END)))
        return fail_at(
            ctx, header->where,
            "the records have no duration; add a column 'duration', or 'start' and 'end'");
    if (!*amount)
        return fail_at(ctx, header->where, "the records have no size; add a column 'bytes'");
    if (heading_is(amount, "size|volume"))
        return fail_at(ctx, header->where,
                       "'%s' could be in bits or bytes; call the column 'bytes' or 'bits'", amount);
    /* With a duration and a window, times are not needed and may have any form. */
    if (has(file, DURATION) && !request->needs_times)
        file->columns[START].index = file->columns[END].index = NO_COLUMN;
    return true;
}

struct flow_file *flow_file_open(buftail_context *ctx, const char *path,
                                 const struct flow_request *request) {
    struct flow_file *file = allocate(ctx, 1, sizeof *file);
    if (!file)
        return NULL;
    memcpy(file->kinds, kinds, sizeof kinds);
    if (request->class_column) {
        file->class_heading = heading_key(request->class_column);
        file->kinds[CLASS].spellings = file->class_heading.text;
    }
    struct column_set set = {file->kinds, KIND_COUNT, usual_columns};
    file->table = table_open_file(ctx, path, &request->tables, FLOW_MEBIBYTES, &set, file->columns);
    if (file->table && check_columns(file, request))
        return file;
    flow_file_close(file);
    return NULL;
}

void flow_file_close(struct flow_file *file) {
    if (!file)
        return;
    struct table *table = file->table;
    bool succeeded = table && keep_going(table->ctx);
    if (succeeded && file->incomplete)
        warn_at(table->ctx, file->first_incomplete,
                "skipped %ld record%s without a duration or a size", file->incomplete,
                file->incomplete == 1 ? "" : "s");
    if (succeeded && file->two_way)
        warn_at(table->ctx, table->header.where,
                "ignored the reverse bytes of %ld record%s; export one record for each direction",
                file->two_way, file->two_way == 1 ? "" : "s");
    table_close(table);
    free(file);
}

static bool read_time(struct flow_file *file, int kind, double *seconds) {
    struct table *table = file->table;
    const struct table_column *column = &file->columns[kind];
    const char *text = table_text(table, column);
    if (strpbrk(text, ":/"))
        return parse_timestamp(text, seconds) ||
               table_refuse(table, column,
                            "expected seconds, or a time such as 2024-03-01 12:00:05.250 with the "
                            "year first, since 01/03/2024 could be in January or March");
    return table_number(table, column, seconds) &&
           (!(fabs(*seconds) >= LATEST_TIME) ||
            table_refuse(table, column,
                         "too large for seconds; put the unit in the heading, as in 'start (ms)'"));
}

/* Times since 1970 carry rounding noise below a microsecond, which would hide equal durations. */
static double elapsed(double start, double end) {
    return start > 1e8 ? round((end - start) * 1e6) / 1e6 : end - start;
}

static bool read_times(struct flow_file *file, struct flow_record *record) {
    double end = NAN;
    if (!read_time(file, START, &record->start) || !read_time(file, DURATION, &record->duration))
        return false;
    if (record->duration < 0)
        return table_refuse(file->table, &file->columns[DURATION], "must be 0 or more");
    if ((isnan(record->start) || isnan(record->duration)) && !read_time(file, END, &end))
        return false;
    if (isnan(record->start))
        record->start = end - record->duration;
    else if (isnan(record->duration))
        record->duration = elapsed(record->start, end);
    if (record->duration < 0)
        return table_refuse(
            file->table, &file->columns[END],
            "is before the start; check the columns, and give dates with times that pass midnight");
    if (record->duration < SHORTEST_DURATION)
        record->duration = 0;
    return true;
}

static const char *optional_text(const struct flow_file *file, int kind) {
    return has(file, kind) ? table_text(file->table, &file->columns[kind]) : NULL;
}

static bool read_record(struct flow_file *file, struct flow_record *record) {
    struct table *table = file->table;
    if (!read_times(file, record) || !table_number(table, file->amount, &record->bits))
        return false;
    if (record->bits < 0 || record->bits > MOST_BITS)
        return table_refuse(table, file->amount, "must be 0 or more, and at most 1e30 bits");
    file->two_way += strpbrk(table_text(table, &file->columns[REVERSE_BYTES]), "123456789") != NULL;
    record->class_name = optional_text(file, CLASS);
    record->source = optional_text(file, SOURCE);
    record->target = optional_text(file, TARGET);
    record->where = table->row.where;
    return true;
}

/* nfdump ends with a line "Summary", a second header and a row of totals. */
static bool skip_footer(struct table *table) {
    const char *first = row_cell(&table->row, 0);
    if (strncmp(first, "Summary", strlen("Summary")) != 0 ||
        row_next_filled(&table->row, 1) < table->row.count)
        return false;
    int rows = strchr(first, ':') ? 0 : 2;
    while (rows > 0 && table_next(table))
        rows--;
    return true;
}

bool flow_file_next(struct flow_file *file, struct flow_record *record) {
    while (keep_going(file->table->ctx) && table_next(file->table)) {
        if (skip_footer(file->table))
            continue;
        if (!read_record(file, record))
            return false;
        if (!isnan(record->duration) && !isnan(record->bits))
            return true;
        if (file->incomplete++ == 0)
            file->first_incomplete = record->where;
    }
    return false;
}

/* The columns of flow records, as each producer names them. See "Records" in docs/fit.md. */
#ifndef TOPOLOGY_RECORDS_LAYOUTS_H
#define TOPOLOGY_RECORDS_LAYOUTS_H

#include "support/table/columns.h"
#include "support/table/row.h"

enum flow_field {
    FLOW_CLASS,
    FLOW_SOURCE,
    FLOW_TARGET,
    FLOW_START,
    FLOW_END,
    FLOW_DURATION,
    FLOW_BYTES,
    FLOW_SIZE,
    /* Where a record is a whole connection: */
    FLOW_MORE_BYTES,    /* of the reverse direction, which the bytes leave out */
    FLOW_FORWARD_BYTES, /* these two are parts of the bytes, or stand in for them */
    FLOW_REVERSE_BYTES,
    FLOW_BYTE_RATE,
    FLOW_BIT_RATE,
    FLOW_PACKETS,
    FLOW_SAMPLING,
    FLOW_SOURCE_PORT,
    FLOW_TARGET_PORT,
    FLOW_PROTOCOL,
    FLOW_EXPORTER,
    FLOW_INPUT,
    FLOW_OUTPUT,
    FLOW_DIRECTION,
    FLOW_EVENT,
    FLOW_EXPORT_TIME,
    FLOW_UPTIME, /* where start and end count from the exporter's boot */
    FLOW_FIELD_COUNT
};

struct flow_layout {
    const char *name;
    const char *signature[3]; /* spellings of headings that must all be there */
    struct {
        const char *spellings, *unit;
    } fields[FLOW_FIELD_COUNT]; /* those that differ from the plain layout */
    const char *events;         /* those that are flows, where a log has others too */
    bool omits_class;           /* where it is not known */
    bool day_first;             /* in dates */
    bool omits_zeros;           /* a connection of one packet has no duration, nor a class */
};

/* The first layout whose signature the header has, or else the plain one, which has none. */
const struct flow_layout *find_flow_layout(const struct row *header);

const struct flow_layout *plain_flow_layout(void);

/* Fills `kinds`, which has FLOW_FIELD_COUNT items and which the set borrows. */
struct column_set layout_columns(const struct flow_layout *layout, struct column_spec *kinds);

#endif

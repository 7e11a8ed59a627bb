/* Flow records that name their own fields, as JSON objects or lines of text, put into rows. */
#ifndef TOPOLOGY_RECORDS_OBJECTS_H
#define TOPOLOGY_RECORDS_OBJECTS_H

#include "topology/records/rows.h"

/* The rows have their stream or text. The first record's keys stand in for a header. */
bool open_objects(buftail_context *ctx, const char *class_column, struct flow_rows *rows);
bool next_in_objects(struct flow_rows *rows, const char **damage);

#endif

/* What a change does to availability. These write nothing unless that was compared. */
#ifndef REPORTS_PARTS_AVAILABILITY_CHANGE_H
#define REPORTS_PARTS_AVAILABILITY_CHANGE_H

#include "evaluate/states/availability_change.h"
#include "reports/write/json.h"

void put_availability_change(struct json root, const struct availability_change *change);
void write_availability_change(struct report *out, const struct availability_change *change);
void write_changed_pairs(struct report *out, const struct availability_change *change);

#endif

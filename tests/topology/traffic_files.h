/* Reads traffic files against the nodes A, B, C, "New York", "Zürich", "Łódź" and "x>y". */
#ifndef TESTS_TOPOLOGY_TRAFFIC_FILES_H
#define TESTS_TOPOLOGY_TRAFFIC_FILES_H

#include "tests/support/scratch.h"
#include "topology/model.h"

/* These start by resetting the scratch. */
buftail_model *traffic_nodes(struct scratch *scratch);
buftail_model *traffic_from_file(struct scratch *scratch, const char *path);
buftail_model *traffic_from_text(struct scratch *scratch, const char *text);

/* The classes must read as "name|route or source..target|load|rate|beta;" each. Frees the model. */
void assert_traffic(buftail_model *model, const char *expected);

/* A file that must be refused as bad input, with `reason` in the message. */
struct refusal {
    const char *text, *reason;
};

/* An item without text ends the list. */
void assert_traffic_refused(struct scratch *scratch, const struct refusal *refusals);

#endif

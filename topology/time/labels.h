/* What an export calls a series of readings, and what those words say of it. */
#ifndef TOPOLOGY_TIME_LABELS_H
#define TOPOLOGY_TIME_LABELS_H

#include "support/memory.h"
#include "support/units/units.h"

enum label_role {
    LABEL_TEXT, /* a heading, a legend or the name of a metric: it may say anything */
    LABEL_LINK,
    LABEL_SOURCE,
    LABEL_TARGET,
    LABEL_DEVICE,
    LABEL_INTERFACE,
    LABEL_OTHER
};

enum { MOST_LABELS = 24 };

/* It borrows its texts. A zeroed set is empty. */
struct labels {
    struct label {
        enum label_role role;
        const char *text;
    } items[MOST_LABELS];
    int count;
};

/* The role of a column or a tag, such as "ifName". */
enum label_role label_role_of(const char *name);

/* Passes over blank texts, and any beyond the most. */
void labels_add(struct labels *labels, enum label_role role, const char *text);

/* The first with this role, or NULL. */
const char *labels_find(const struct labels *labels, enum label_role role);

/* Splits texts such as `ifHCInOctets{instance="r1"}` or `host=r1,ifName=et-0` into their tags. */
bool labels_expand(buftail_context *ctx, struct arena *arena, const struct labels *given,
                   struct labels *expanded);

/* As an interface sees its traffic. */
enum way { WAY_UNSTATED, WAY_IN, WAY_OUT };

enum way way_in_text(const char *text);

/* True for packets, errors, peaks and whatever else is exported beside the mean traffic. */
bool names_other_metric(const char *text);

enum reading_kind {
    READING_UNSTATED,
    READING_RATE,
    READING_AMOUNT, /* bytes or bits: a running count, or else so many a second */
    READING_COUNT,
    READING_PERCENT /* of the capacity */
};

struct reading_unit {
    enum reading_kind kind;
    struct unit unit;
};

#define BYTES_UNIT ((struct unit){.factor = 8})

struct reading_unit unit_in_text(const char *text);

#endif

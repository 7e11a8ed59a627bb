/* Where in the network a series of readings was measured. */
#ifndef TOPOLOGY_TIME_PLACES_H
#define TOPOLOGY_TIME_PLACES_H

#include "topology/model.h"
#include "topology/time/labels.h"

enum place_kind { PLACE_NONE, PLACE_PAIR, PLACE_LINK, PLACE_ENTERING, PLACE_LEAVING };

struct place {
    enum place_kind kind;
    int first, second; /* a source and a target, a link and its direction, or a node and 0 */
    bool at_far_end;   /* measured where the link arrives */
    int interface;     /* readings of different ones add up; NONE for the whole */
};

/* What an interface is on: a link as seen from `from`, or the edge of the network at `from`, where
 * `to` is NONE. */
struct attachment {
    struct link_name link;
    enum way way; /* for readings that name none */
    int interface;
};

/* Reads "A>B", "A>B#2", "A", "A:in" or "A:out". The link need not exist. */
bool match_attachment(const buftail_model *model, const char *text, struct attachment *found);

/* The same, with an error that offers candidates. Here a link must exist. */
bool find_attachment(buftail_context *ctx, const buftail_model *model, const char *text,
                     struct origin where, struct attachment *found);

/* Finds a link, a pair or a node among the labels. The words that name it are taken out of them, so
 * that they cannot pass for a direction or a unit. */
bool take_named_attachment(const buftail_model *model, struct labels *labels,
                           struct attachment *found);

/* PLACE_NONE if there is no such link. */
struct place place_of(const buftail_model *model, struct attachment attachment, enum way way);

/* The capacity of a link; otherwise INFINITY. */
double place_capacity(const buftail_model *model, struct place place);

/* Among the parallel links that lead the same way, from 1. */
int link_ordinal(const buftail_model *model, int link, int direction);

/* "A>B", "A>B#2" or "A:in". NULL on failure. */
const char *place_name(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                       struct place place);

#endif

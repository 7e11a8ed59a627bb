/* Long sessions as users write them: "web=3,backup=1", or "web@2=3" for a class's second path. */
#ifndef STUDIES_EXPLAIN_GIVEN_SESSIONS_H
#define STUDIES_EXPLAIN_GIVEN_SESSIONS_H

#include "fixedpoint/session_list.h"

/* Appends the sessions that the text names. Names may hold commas and equals signs. */
bool read_session_list(buftail_context *ctx, const struct network *network, const char *text,
                       struct session_list *list);

#endif

/* A few names for a message: "'a', 'b' and 12 more". */
#ifndef SUPPORT_CONTAINERS_NAME_LIST_H
#define SUPPORT_CONTAINERS_NAME_LIST_H

#include "support/context.h"

enum { NAMES_SHOWN = 10, NAME_BYTES_SHOWN = 160 };

/* A zeroed list is empty. */
struct name_list {
    char names[NAMES_SHOWN][NAME_BYTES_SHOWN];
    int count; /* of all that were added */
    char text[NAMES_SHOWN * (NAME_BYTES_SHOWN + 4) + 32];
};

void name_list_add(struct name_list *list, const char *format, ...) PRINTF_LIKE(2);

/* Joins the names, with "and" or "or" before the last. The text belongs to the list. */
const char *name_list_text(struct name_list *list, const char *conjunction);

#endif

/* A hash table from text to an index. It borrows its keys. */
#ifndef SUPPORT_CONTAINERS_NAME_INDEX_H
#define SUPPORT_CONTAINERS_NAME_INDEX_H

#include "support/context.h"

enum { NONE = -1 };

/* A zeroed index is empty. */
struct name_index {
    struct name_slot *slots;
    size_t count, room; /* room is 0 or a power of two */
    bool ignores_case;  /* of ASCII and Latin-1 letters */
    bool normalises;    /* as normal_name does; ignores_case implies it */
    bool borrowed;      /* the slots are another index's, and are copied before any change */
};

/* The value of a key that need not end in NUL, or NONE. */
int name_index_find(const struct name_index *index, const char *key, size_t length);

/* Where the key's value is kept, until the next call. A new key has the value NONE. */
int *name_index_place(buftail_context *ctx, struct name_index *index, const char *key);

void name_index_free(struct name_index *index);

#endif

/* Allocation that records its own failure: callers only pass on NULL or false. */
#ifndef SUPPORT_MEMORY_H
#define SUPPORT_MEMORY_H

#include "support/context.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Zeroed memory for free(). Not NULL for a count of 0. */
void *allocate(buftail_context *ctx, size_t count, size_t size);

/* Makes a malloc'ed array hold at least `needed` items, and keeps it as it was on failure. */
bool grow_array(buftail_context *ctx, void *array_address, size_t *room, size_t needed,
                size_t size);
#define RESERVE(ctx, array, room, needed)               \
    (((array) != NULL && (size_t)(needed) <= (room)) || \
     grow_array(ctx, &(array), &(room), (size_t)(needed), sizeof *(array)))

/* One owner for many blocks, all freed together. A zeroed arena is empty. */
struct arena {
    struct arena_block *blocks;
};

/* Zeroed, and aligned for any type. */
void *arena_allocate(buftail_context *ctx, struct arena *arena, size_t count, size_t size);
void *arena_copy(buftail_context *ctx, struct arena *arena, const void *items, size_t count,
                 size_t size);
char *arena_text(buftail_context *ctx, struct arena *arena, const char *text, size_t length);
char *arena_format(buftail_context *ctx, struct arena *arena, const char *format, ...)
    PRINTF_LIKE(3);
void arena_free(struct arena *arena);

/* Points `array` at `count` zeroed items; false on failure. */
#define ARENA_ARRAY(ctx, arena, array, count) \
    (((array) = arena_allocate(ctx, arena, (size_t)(count), sizeof *(array))) != NULL)

#endif

#define _DEFAULT_SOURCE /* for madvise */

#include "support/memory.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { BLOCK_BYTES = 16384, PAGE_BYTES = 4096, LARGE_BYTES = 4 << 20 };

struct arena_block {
    struct arena_block *next;
    size_t used, size;
    alignas(max_align_t) unsigned char bytes[];
};

static void *out_of_memory(buftail_context *ctx) {
    fail_memory(ctx);
    return NULL;
}

static bool too_large(size_t count, size_t size) { return size && count > SIZE_MAX / 4 / size; }

/* Large arrays are read out of order, and huge pages spare most of their page faults and misses. */
static void *prefer_huge_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t offset = (uintptr_t)memory % PAGE_BYTES;
    if (memory && bytes >= LARGE_BYTES)
        madvise((char *)memory - offset, bytes + offset, MADV_HUGEPAGE);
#else
    (void)bytes;
#endif
    return memory;
}

void *allocate(buftail_context *ctx, size_t count, size_t size) {
    void *memory = too_large(count, size) ? NULL : calloc(count ? count : 1, size);
    return memory ? prefer_huge_pages(memory, count * size) : out_of_memory(ctx);
}

bool grow_array(buftail_context *ctx, void *array_address, size_t *room, size_t needed,
                size_t size) {
    if (too_large(needed, size))
        return fail_memory(ctx);
    size_t larger = *room + *room / 2 + 8;
    if (larger < needed)
        larger = needed;
    void *array;
    memcpy(&array, array_address, sizeof array);
    array = prefer_huge_pages(realloc(array, larger * size), larger * size);
    if (!array)
        return fail_memory(ctx);
    memcpy(array_address, &array, sizeof array);
    *room = larger;
    return true;
}

/* A large request gets a block of its own, behind the one being filled. */
static struct arena_block *add_block(struct arena *arena, size_t bytes) {
    bool alone = bytes > BLOCK_BYTES / 4;
    size_t size = alone ? bytes : BLOCK_BYTES;
    struct arena_block *block = prefer_huge_pages(calloc(1, sizeof *block + size), size);
    if (!block)
        return NULL;
    struct arena_block **place = alone && arena->blocks ? &arena->blocks->next : &arena->blocks;
    block->size = size;
    block->next = *place;
    *place = block;
    return block;
}

void *arena_allocate(buftail_context *ctx, struct arena *arena, size_t count, size_t size) {
    if (too_large(count, size))
        return out_of_memory(ctx);
    size_t unit = alignof(max_align_t);
    size_t bytes = (count * size + unit - 1) / unit * unit;
    struct arena_block *block = arena->blocks;
    if (!block || block->size - block->used < bytes)
        block = add_block(arena, bytes);
    if (!block)
        return out_of_memory(ctx);
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

void *arena_copy(buftail_context *ctx, struct arena *arena, const void *items, size_t count,
                 size_t size) {
    void *copy = arena_allocate(ctx, arena, count, size);
    if (copy && count)
        memcpy(copy, items, count * size);
    return copy;
}

char *arena_text(buftail_context *ctx, struct arena *arena, const char *text, size_t length) {
    char *copy = arena_allocate(ctx, arena, length + 1, 1);
    if (copy && length)
        memcpy(copy, text, length);
    return copy;
}

char *arena_format(buftail_context *ctx, struct arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text =
        length < 0 ? out_of_memory(ctx) : arena_allocate(ctx, arena, (size_t)length + 1, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(struct arena *arena) {
    while (arena->blocks) {
        struct arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}

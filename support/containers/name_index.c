#include "support/containers/name_index.h"

#include "support/memory.h"
#include "support/unicode.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct name_slot {
    const char *key; /* NULL when free */
    uint32_t hash;
    int value;
};

/* In UTF-8 the Latin-1 capitals are C3 80 to C3 9E, and lie 0x20 below their small letters. */
static inline unsigned char folded(const char *text, size_t at) {
    unsigned char byte = (unsigned char)text[at];
    bool ascii_capital = byte >= 'A' && byte <= 'Z';
    bool latin_capital = byte >= 0x80 && byte <= 0x9E && at > 0 && text[at - 1] == '\xC3';
    return ascii_capital || latin_capital ? (unsigned char)(byte + 0x20) : byte;
}

static inline unsigned char key_byte(bool ignores_case, const char *key, size_t at) {
    return ignores_case ? folded(key, at) : (unsigned char)key[at];
}

/* FNV-1a, with the high bits mixed into the low ones that choose the slot. */
static inline uint32_t hash_key(bool ignores_case, const char *key, size_t length) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ key_byte(ignores_case, key, i)) * 16777619U;
    return hash ^ (hash >> 15);
}

static inline bool same_key(bool ignores_case, const char *stored, const char *key, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!stored[i] || key_byte(ignores_case, stored, i) != key_byte(ignores_case, key, i))
            return false;
    return !stored[length];
}

/* The key's slot, or the free one where it belongs. */
static inline struct name_slot *probe(const struct name_index *index, const char *key,
                                      size_t length, uint32_t *hash) {
    *hash = hash_key(false, key, length);
    for (size_t at = *hash;; at++) {
        struct name_slot *slot = &index->slots[at & (index->room - 1)];
        if (!slot->key || (slot->hash == *hash && same_key(false, slot->key, key, length)))
            return slot;
    }
}

/* The same by the normal forms of the keys. */
static struct name_slot *probe_loosely(const struct name_index *index, struct span key,
                                       uint32_t *hash) {
    struct normal_room key_room, stored_room;
    key = normal_name(key, &key_room);
    *hash = hash_key(index->ignores_case, key.text, key.length);
    for (size_t at = *hash;; at++) {
        struct name_slot *slot = &index->slots[at & (index->room - 1)];
        if (!slot->key ||
            (slot->hash == *hash &&
             same_key(index->ignores_case, normal_name(span_of(slot->key), &stored_room).text,
                      key.text, key.length)))
            return slot;
    }
}

static inline struct name_slot *find_slot(const struct name_index *index, const char *key,
                                          size_t length, uint32_t *hash) {
    return index->ignores_case || index->normalises
               ? probe_loosely(index, (struct span){key, length}, hash)
               : probe(index, key, length, hash);
}

int name_index_find(const struct name_index *index, const char *key, size_t length) {
    if (!index->count)
        return NONE;
    uint32_t hash;
    const struct name_slot *slot = find_slot(index, key, length, &hash);
    return slot->key ? slot->value : NONE;
}

static bool move_to_own_slots(buftail_context *ctx, struct name_index *index, size_t room) {
    struct name_slot *slots = allocate(ctx, room, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < index->room; i++) {
        if (!index->slots[i].key)
            continue;
        size_t at = index->slots[i].hash;
        while (slots[at & (room - 1)].key)
            at++;
        slots[at & (room - 1)] = index->slots[i];
    }
    name_index_free(index);
    index->slots = slots;
    index->room = room;
    index->borrowed = false;
    return true;
}

int *name_index_place(buftail_context *ctx, struct name_index *index, const char *key) {
    /* A small table is kept sparse: that costs little, and routes look up its nodes very often. */
    enum { FIRST_ROOM = 64, SMALL_ROOM = 8192 };
    size_t room = index->room ? index->room : FIRST_ROOM;
    if ((room < SMALL_ROOM ? 8 : 2) * index->count >= room)
        room *= 2;
    if ((room != index->room || index->borrowed) && !move_to_own_slots(ctx, index, room))
        return NULL;
    uint32_t hash;
    struct name_slot *slot = find_slot(index, key, strlen(key), &hash);
    if (!slot->key) {
        *slot = (struct name_slot){.key = key, .hash = hash, .value = NONE};
        index->count++;
    }
    return &slot->value;
}

void name_index_free(struct name_index *index) {
    if (!index->borrowed)
        free(index->slots);
}

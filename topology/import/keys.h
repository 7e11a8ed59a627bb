/* The names of attributes, and GraphML's <key> declarations, which give <data> its name, type and
 * default. */
#ifndef TOPOLOGY_IMPORT_KEYS_H
#define TOPOLOGY_IMPORT_KEYS_H

#include "topology/import/values.h"

enum domain { DOMAIN_GRAPH, DOMAIN_NODE, DOMAIN_EDGE, DOMAIN_COUNT };

enum datum_type { DATUM_BY_KEY, DATUM_STRING, DATUM_LONG, DATUM_DOUBLE, DATUM_BOOLEAN };

/* A value as written. It is resolved only later, since some programs declare their keys last. */
struct datum {
    const char *value;
    int key; /* a word: the key's id, or for an implied or typed value its name */
    int line;
    unsigned char type; /* an enum datum_type */
    bool implied; /* by a drawing or a tag's own attribute; <data> of the same name overrides it */
};

struct keys {
    buftail_context *ctx;
    struct arena *names; /* keeps the text of names and defaults */
    const char *file;
    struct name_index index;
    struct key_word *words; /* every id and name */
    struct key *declared;
    int *defaulted; /* the declared keys that have a default */
    size_t word_room, declared_room, defaulted_room;
    int word_count, declared_count, defaulted_count;
    struct values resolved;
    size_t item_room, line_room;
    bool warned_undeclared, warned_repeated, warned_long_list;
};

void keys_free(struct keys *keys);

/* The number that stands for an id or a name; NONE on failure. */
int keys_word(struct keys *keys, const char *text, int line);

/* The very pointer that attributes of this name hold. */
const char *keys_text(const struct keys *keys, int word);

/* In GraphML's words. All but the id may be empty. */
struct key_declaration {
    const char *id;
    struct span name, type, domain;
    int line;
};

bool keys_declare(struct keys *keys, const struct key_declaration *given);

/* Gives the key declared last its default, which is not blank. */
bool keys_set_default(struct keys *keys, struct span value, int line);

/* Names the data and adds defaults. The result is valid until the next call, and has room for one
 * more item. NULL on failure. */
const struct values *keys_resolve(struct keys *keys, enum domain domain, const struct datum *data,
                                  int count, int line);

#endif

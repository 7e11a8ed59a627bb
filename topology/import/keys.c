#include "topology/import/keys.h"

#include "topology/size_limits.h"

#include <stdlib.h>
#include <string.h>

struct key {
    int name; /* a word */
    const char *type, *fallback;
    int line;
    enum domain domain; /* DOMAIN_COUNT for all */
};

struct key_word {
    const char *text;
    int key[DOMAIN_COUNT + 1]; /* as an id: its key in each domain and in all, or NONE */
    int position;              /* as a name: where it last stood among resolved values */
};

static struct origin at_line(const struct keys *keys, int line) {
    return (struct origin){keys->file, line};
}

void keys_free(struct keys *keys) {
    name_index_free(&keys->index);
    free(keys->words);
    free(keys->declared);
    free(keys->defaulted);
    free(keys->resolved.items);
    free(keys->resolved.lines);
}

static bool within_limit(const struct keys *keys, int count, int line) {
    return count < MOST_KEYS ||
           fail_at(keys->ctx, at_line(keys, line),
                   "more than %d keys and attribute names; remove those that are not needed",
                   MOST_KEYS);
}

int keys_word(struct keys *keys, const char *text, int line) {
    size_t length = strlen(text);
    int word = name_index_find(&keys->index, text, length);
    if (word != NONE || !within_limit(keys, keys->word_count, line) ||
        !RESERVE(keys->ctx, keys->words, keys->word_room, keys->word_count + 1))
        return word;
    const char *copy = arena_text(keys->ctx, keys->names, text, length);
    int *place = copy ? name_index_place(keys->ctx, &keys->index, copy) : NULL;
    if (!place)
        return NONE;
    keys->words[keys->word_count] = (struct key_word){copy, {NONE, NONE, NONE, NONE}, 0};
    *place = keys->word_count;
    return keys->word_count++;
}

const char *keys_text(const struct keys *keys, int word) { return keys->words[word].text; }

static const char *standard_type(struct span type) {
    if (span_is(type, "int|integer|short|int32"))
        return "int";
    if (span_is(type, "long|int64"))
        return "long";
    if (span_is(type, "float|double|real|number|numeric|decimal|float64"))
        return "double";
    return span_is(type, "boolean|bool") ? "boolean" : "string";
}

/* Ports, hyperedges and the file as a whole count as the graph, whose data hardly matter. */
static enum domain key_domain(struct span domain) {
    if (domain.length == 0 || span_is(domain, "all"))
        return DOMAIN_COUNT;
    if (span_is(domain, "node|nodes|vertex"))
        return DOMAIN_NODE;
    return span_is(domain, "edge|edges|link") ? DOMAIN_EDGE : DOMAIN_GRAPH;
}

static int name_word(struct keys *keys, const struct key_declaration *given, int id) {
    struct span name = given->name;
    if (name.length == 0)
        return id;
    char *text = arena_text(keys->ctx, keys->names, name.text, name.length);
    return text ? keys_word(keys, text, given->line) : NONE;
}

bool keys_declare(struct keys *keys, const struct key_declaration *given) {
    int id = keys_word(keys, given->id, given->line);
    struct key key = {.name = id == NONE ? NONE : name_word(keys, given, id),
                      .type = standard_type(given->type),
                      .line = given->line,
                      .domain = key_domain(given->domain)};
    if (key.name == NONE || !within_limit(keys, keys->declared_count, given->line) ||
        !RESERVE(keys->ctx, keys->declared, keys->declared_room, keys->declared_count + 1))
        return false;
    int *slot = &keys->words[id].key[key.domain];
    if (*slot != NONE && key.domain != DOMAIN_GRAPH && keys->declared[*slot].name != key.name)
        return fail_at(keys->ctx, at_line(keys, given->line),
                       "the key id '%s' already stands for '%s' on line %d; give each key its own",
                       given->id, keys->words[keys->declared[*slot].name].text,
                       keys->declared[*slot].line);
    *slot = keys->declared_count;
    keys->declared[keys->declared_count++] = key;
    return true;
}

bool keys_set_default(struct keys *keys, struct span value, int line) {
    struct key *key = &keys->declared[keys->declared_count - 1];
    if (key->fallback)
        return fail_at(keys->ctx, at_line(keys, line), "the key '%s' has two defaults; remove one",
                       keys->words[key->name].text);
    if (!RESERVE(keys->ctx, keys->defaulted, keys->defaulted_room, keys->defaulted_count + 1))
        return false;
    keys->defaulted[keys->defaulted_count++] = keys->declared_count - 1;
    key->line = line;
    key->fallback = arena_text(keys->ctx, keys->names, value.text, value.length);
    return key->fallback != NULL;
}

/* A key for another domain is better than none. An undeclared one is named by its id. */
static struct key find_key(struct keys *keys, enum domain domain, const struct datum *datum) {
    static const char *const types[] = {[DATUM_STRING] = "string",
                                        [DATUM_LONG] = "long",
                                        [DATUM_DOUBLE] = "double",
                                        [DATUM_BOOLEAN] = "boolean"};
    if (datum->type != DATUM_BY_KEY)
        return (struct key){.name = datum->key, .type = types[datum->type]};
    const struct key_word *id = &keys->words[datum->key];
    int key = id->key[domain];
    for (int other = DOMAIN_COUNT; key == NONE && other >= 0; other--)
        key = id->key[other];
    if (key != NONE)
        return keys->declared[key];
    if (!keys->warned_undeclared)
        warn_at(keys->ctx, at_line(keys, datum->line),
                "no <key> declares '%s'; such data go by the id of their key", id->text);
    keys->warned_undeclared = true;
    return (struct key){.name = datum->key, .type = "string"};
}

static int position_of(const struct keys *keys, int name) {
    const struct key_word *word = &keys->words[name];
    bool present = word->position < keys->resolved.count &&
                   keys->resolved.items[word->position].name == word->text;
    return present ? word->position : NONE;
}

static void put_value(struct keys *keys, int name, const char *type, const char *value, int line) {
    struct key_word *word = &keys->words[name];
    if (position_of(keys, name) == NONE)
        word->position = keys->resolved.count++;
    keys->resolved.items[word->position] = (struct attribute){word->text, type, value};
    keys->resolved.lines[word->position] = line;
}

static void put_datum(struct keys *keys, enum domain domain, const struct datum *datum) {
    struct key key = find_key(keys, domain, datum);
    if (is_not_a_number(datum->value) && strcmp(key.type, "string") != 0)
        return;
    int earlier = position_of(keys, key.name);
    if (earlier != NONE && domain != DOMAIN_GRAPH && !keys->warned_repeated &&
        strcmp(keys->resolved.items[earlier].value, datum->value) != 0) {
        warn_at(keys->ctx, at_line(keys, datum->line),
                "'%s' is given twice, as '%s' and '%s'; wherever that happens the last one counts",
                keys->words[key.name].text, keys->resolved.items[earlier].value, datum->value);
        keys->warned_repeated = true;
    }
    put_value(keys, key.name, key.type, datum->value, datum->line);
}

static void put_implied(struct keys *keys, const struct datum *datum) {
    const char *name = keys->words[datum->key].text;
    if (values_find(&keys->resolved, name) == NONE)
        put_value(keys, datum->key, span_is(span_of(name), "x|y") ? "double" : "string",
                  datum->value, datum->line);
}

const struct values *keys_resolve(struct keys *keys, enum domain domain, const struct datum *data,
                                  int count, int line) {
    struct values *values = &keys->resolved;
    if (!RESERVE(keys->ctx, values->items, keys->item_room, keys->word_count + 1) ||
        !RESERVE(keys->ctx, values->lines, keys->line_room, keys->word_count + 1) ||
        !keep_going(keys->ctx))
        return NULL;
    values->origin = at_line(keys, line);
    values->count = 0;
    for (int i = 0; i < count; i++)
        if (!data[i].implied)
            put_datum(keys, domain, &data[i]);
    for (int i = 0; i < count; i++)
        if (data[i].implied)
            put_implied(keys, &data[i]);
    values->own_count = values->count;
    for (int i = 0; i < keys->defaulted_count; i++) {
        const struct key *key = &keys->declared[keys->defaulted[i]];
        if ((key->domain == domain || key->domain == DOMAIN_COUNT) &&
            position_of(keys, key->name) == NONE)
            put_value(keys, key->name, key->type, key->fallback, key->line);
    }
    return values;
}

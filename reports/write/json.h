/* Builds a result's JSON tree. Each call adds a member to an object, or with a NULL key appends an
 * item to a list. A key that is put again takes the new value. The tree owns all that is added, and
 * no member is ever dropped in silence. */
#ifndef REPORTS_WRITE_JSON_H
#define REPORTS_WRITE_JSON_H

#include "reports/write/report.h"

#include <jansson.h>

/* An object or a list under construction; its value is NULL after a failure. */
struct json {
    struct report *out;
    json_t *value;
};

/* A new tree, whose value the caller frees with json_decref. */
struct json json_root(struct report *out);

struct json put_object(struct json parent, const char *key);
struct json put_list(struct json parent, const char *key);

/* A member that was added before, to add more to it. */
struct json member_of(struct json parent, const char *key);

/* A NULL text, and a number that is infinite or NAN, become null. */
void put_text(struct json parent, const char *key, const char *text);
void put_number(struct json parent, const char *key, double number);
void put_count(struct json parent, const char *key, int64_t count);
void put_flag(struct json parent, const char *key, bool flag);
void put_null(struct json parent, const char *key);

/* For an exponent that may be unknown (NAN). It is null in the JSON too, but in a caller's tree it
 * does not read as infinite, as other nulls do: there it is this number, just below DBL_MAX. */
void put_exponent(struct json parent, const char *key, double exponent);
#define UNKNOWN_IN_TREE 0x1.ffffffffffffep+1023

/* A list of perhaps millions of items, as a member of the root. A result may have one. */
struct long_list {
    const char *key;
    int count;
    void (*put_item)(struct json list, const void *data, int index);
    const void *data;
};

/* In a file it comes last, an item at a time, so that it never has to fit in memory. */
void put_long_list(struct json root, struct long_list list);

#endif

/* The elements and text of an XML file, in any encoding, as a stream of calls.
 * Entities are never expanded, and nothing is fetched. */
#ifndef TOPOLOGY_FORMATS_XML_H
#define TOPOLOGY_FORMATS_XML_H

#include "support/input.h"

enum { MOST_XML_DEPTH = 200, MOST_XML_ATTRIBUTES = 200 };

struct xml_attribute {
    const char *name, *value;
};

/* A start tag, valid during the call. Names come without their namespace. */
struct xml_tag {
    const char *name;
    bool prefixed;
    struct xml_attribute attributes[MOST_XML_ATTRIBUTES]; /* those without a prefix */
    int attribute_count;
    int line;
};

/* A call that returns false has recorded an error, and ends the parsing. */
struct xml_handler {
    bool (*start)(void *user, const struct xml_tag *tag);
    bool (*text)(void *user, struct span text);
    bool (*end)(void *user);
};

bool xml_parse(buftail_context *ctx, struct input *input, const struct xml_handler *handler,
               void *user);

/* The value of an attribute, whose name may be in any letter case; or NULL. */
const char *xml_value(const struct xml_tag *tag, const char *name);

#endif

/* File formats, told by their content. See docs/formats.md. */
#ifndef TOPOLOGY_FORMATS_FORMATS_H
#define TOPOLOGY_FORMATS_FORMATS_H

#include "topology/formats/readers.h"

enum file_use { FOR_NETWORK = 1, FOR_TRAFFIC = 2, FOR_FLOWS = 4 };

enum file_syntax { SYNTAX_OTHER, SYNTAX_TABLE, SYNTAX_JSON };

struct file_format {
    const char *name; /* completes "this is ..." */
    /* One of these tells the format. */
    struct span signature;            /* its first bytes */
    const char *xml_roots;            /* in lower case, separated by '|' */
    const char *first_words;          /* likewise */
    bool (*starts)(const char *text); /* given the text from its first word on */
    unsigned uses;                    /* the enum file_use that buftail reads it for */
    enum file_syntax syntax;
    document_reader *read;
    const char *advice; /* for those who bring it for another use, or NULL */
};

/* The format of an input that has not been read yet; a table if it is nothing else. NULL, with an
 * error that names the format, if it cannot serve this use. */
const struct file_format *identify_format(buftail_context *ctx, struct input *input,
                                          enum file_use use);

#endif

/* What a table may leave open, and its user or reader can say. */
#ifndef SUPPORT_TABLE_FORMAT_H
#define SUPPORT_TABLE_FORMAT_H

#include <stdbool.h>

/* A zeroed format leaves all to the file. */
struct table_format {
    const char *encoding; /* a name that iconv knows, or NULL */
    char decimal_mark;    /* '.', ',' or 0 */
    bool spaces_separate; /* a run of spaces may be the delimiter */
    bool has_preamble;    /* lines above the header are usual, and get no warning */
};

#endif

/* What a table may leave open, and the user can say. */
#ifndef SUPPORT_TABLE_FORMAT_H
#define SUPPORT_TABLE_FORMAT_H

/* A zeroed format leaves all to the file. */
struct table_format {
    const char *encoding; /* a name that iconv knows, or NULL */
    char decimal_mark;    /* '.', ',' or 0 */
};

#endif

/* Flow records as lines of text that are no table: pairs of key=value, or nfdump's own listing. */
#ifndef TOPOLOGY_RECORDS_TEXT_RECORDS_H
#define TOPOLOGY_RECORDS_TEXT_RECORDS_H

#include "support/table/lines.h"

#include <jansson.h>

enum text_style { TEXT_NONE, TEXT_PAIRS, TEXT_NFDUMP };
enum { MOST_TITLES = 64 };

struct text_records {
    enum text_style style;
    struct lines lines;
    const char *titles[MOST_TITLES]; /* nfdump's columns, as plain headings */
    int title_count;
};

/* From the start of a file. */
enum text_style find_text_style(const char *head);

/* False at the end or after an error. *object, for json_decref, is NULL if the line is damaged. */
bool text_records_next(struct text_records *records, struct origin *where, json_t **object);

#endif

/* Decimal marks and thousands separators: "1.234,5", "1,234.5", "1 234,5" and "1'234.5". */
#ifndef SUPPORT_TABLE_MARKS_H
#define SUPPORT_TABLE_MARKS_H

#include "support/words.h"

enum { MARK_POINT = 1, MARK_COMMA = 2, MARK_EITHER = MARK_POINT | MARK_COMMA };

struct marked_number {
    const char *text, *end; /* the sign, digits and separators; a unit may follow */
    unsigned decimal_mark;  /* what the number itself shows; 0 without a point or a comma */
    char last_mark;         /* '.', ',' or 0 */
    bool grouped;           /* by spaces or apostrophes */
};

struct marked_number scan_marks(const char *text);

/* Copies the whole text with a point for the decimal mark and without separators. `plain` needs
 * the room of the text. False if the separators do not make groups of thousands. */
bool remove_marks(const struct marked_number *number, unsigned decimal_mark, char *plain);

#endif

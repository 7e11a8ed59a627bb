/* Keeps a spreadsheet from running a CSV cell as a formula: such text is written after an
 * apostrophe. Text that merely looks guarded gets one too, so that reading undoes it exactly. */
#ifndef SUPPORT_TABLE_CELL_ESCAPE_H
#define SUPPORT_TABLE_CELL_ESCAPE_H

#include <stdbool.h>
#include <string.h>

/* True when a text cell must be written with a leading apostrophe. */
static inline bool needs_escape(const char *text) {
    while (*text == '\'')
        text++;
    return *text && strchr("=+-@\t\r", *text);
}

static inline const char *unescaped_cell(const char *cell) {
    return cell + (*cell == '\'' && needs_escape(cell));
}

#endif

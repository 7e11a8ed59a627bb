/* The words of a text file. A word ends at a space or at a sign, which is a word by itself. */
#ifndef TOPOLOGY_FORMATS_SCANNER_H
#define TOPOLOGY_FORMATS_SCANNER_H

#include "support/table/lines.h"

struct scanner_syntax {
    const char *signs;
    bool has_comments; /* from a word that starts with '#' to the end of the line */
    bool has_strings;  /* between double quotes, on any number of lines */
};

struct scanner {
    buftail_context *ctx;
    struct scanner_syntax syntax;
    struct lines lines;
    const char *at, *line_end;
    char *word; /* the current one; "" at the end of the file or after an error */
    size_t length, room;
    int line;
    bool is_string, starts_line, ended;
};

/* Moves to the first word. The scanner must be closed even if this fails. */
bool scanner_open(buftail_context *ctx, struct input *input, const char *encoding,
                  struct scanner_syntax syntax, struct scanner *scanner);
void scanner_close(struct scanner *scanner);

/* False after an error. */
bool scanner_next(struct scanner *scanner);

static inline bool scanner_at(const struct scanner *scanner, char sign) {
    return !scanner->is_string && scanner->word[0] == sign && !scanner->word[1];
}

/* Records that something else was expected in place of the current word, and is false. */
bool scanner_refuse(const struct scanner *scanner, const char *expected);

/* Passes the sign, or refuses what stands in its place. */
bool scanner_expect(struct scanner *scanner, char sign);

struct kept_word {
    char text[1024];
};

/* Copies and passes the current word, which must be no sign. */
bool scanner_take(struct scanner *scanner, const char *expected, struct kept_word *word);

#endif

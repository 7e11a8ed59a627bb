#include "topology/formats/scanner.h"

#include "support/memory.h"
#include "topology/size_limits.h"

#include <stdlib.h>
#include <string.h>

static struct origin here(const struct scanner *scanner) {
    return (struct origin){scanner->lines.file, scanner->line};
}

static bool is_sign(const struct scanner *scanner, char c) {
    return c && strchr(scanner->syntax.signs, c);
}

static bool next_line(struct scanner *scanner) {
    struct span line;
    if (!lines_next(&scanner->lines, &line))
        return false;
    scanner->at = line.text;
    scanner->line_end = line.text + line.length;
    return true;
}

static bool take_until(struct scanner *scanner, const char *end) {
    size_t length = (size_t)(end - scanner->at);
    if (scanner->length + length > MOST_VALUE_BYTES)
        return fail_at(scanner->ctx, here(scanner),
                       "a value is longer than %d bytes; remove it, or close its quote",
                       MOST_VALUE_BYTES);
    if (!RESERVE(scanner->ctx, scanner->word, scanner->room, scanner->length + length + 2))
        return false;
    memcpy(scanner->word + scanner->length, scanner->at, length);
    scanner->length += length;
    scanner->word[scanner->length] = '\0';
    scanner->at = end;
    return true;
}

static bool take_string(struct scanner *scanner) {
    scanner->at++;
    do {
        const char *quote = memchr(scanner->at, '"', (size_t)(scanner->line_end - scanner->at));
        if (!take_until(scanner, quote ? quote : scanner->line_end))
            return false;
        if (quote) {
            scanner->at++;
            return true;
        }
    } while (next_line(scanner));
    return fail_at(scanner->ctx, here(scanner),
                   "a quote (\") opens here and does not close; add the second one");
}

/* False at the end of the file. A lone Ctrl-Z ends files from DOS tools. */
static bool find_word(struct scanner *scanner) {
    for (;;) {
        while (scanner->at != scanner->line_end && space_length(scanner->at))
            scanner->at += space_length(scanner->at);
        if (scanner->at != scanner->line_end && *scanner->at != '\x1A' &&
            !(scanner->syntax.has_comments && *scanner->at == '#'))
            return true;
        scanner->starts_line = true;
        if (!keep_going(scanner->ctx) || !next_line(scanner))
            return false;
    }
}

static bool take_word(struct scanner *scanner) {
    scanner->line = (int)scanner->lines.next.line - 1;
    scanner->is_string = scanner->syntax.has_strings && *scanner->at == '"';
    if (scanner->is_string)
        return take_string(scanner);
    const char *end = scanner->at + 1;
    while (!is_sign(scanner, *scanner->at) && end < scanner->line_end && !space_length(end) &&
           !is_sign(scanner, *end) && !(scanner->syntax.has_strings && *end == '"'))
        end++;
    return take_until(scanner, end);
}

bool scanner_next(struct scanner *scanner) {
    scanner->length = 0;
    scanner->starts_line = scanner->is_string = false;
    scanner->ended = scanner->ended || !find_word(scanner) || !take_word(scanner);
    if (!scanner->ended)
        return true;
    scanner->word[0] = '\0';
    scanner->starts_line = true;
    return keep_going(scanner->ctx);
}

bool scanner_open(buftail_context *ctx, struct input *input, const char *encoding,
                  struct scanner_syntax syntax, struct scanner *scanner) {
    *scanner = (struct scanner){.ctx = ctx, .syntax = syntax};
    return RESERVE(ctx, scanner->word, scanner->room, 2) &&
           lines_open(ctx, input, encoding, &scanner->lines) && scanner_next(scanner);
}

void scanner_close(struct scanner *scanner) {
    lines_close(&scanner->lines);
    free(scanner->word);
}

bool scanner_refuse(const struct scanner *scanner, const char *expected) {
    if (scanner->ended)
        return fail_at(scanner->ctx, here(scanner),
                       "expected %s, but the file ends; it seems to be cut short", expected);
    return fail_at(scanner->ctx, here(scanner),
                   "found '%.*s' but expected %s; correct it, or export the file again",
                   (int)utf8_length(scanner->word, strnlen(scanner->word, 80)), scanner->word,
                   expected);
}

bool scanner_expect(struct scanner *scanner, char sign) {
    const char quoted[] = {'\'', sign, '\'', '\0'};
    return scanner_at(scanner, sign) ? scanner_next(scanner) : scanner_refuse(scanner, quoted);
}

bool scanner_take(struct scanner *scanner, const char *expected, struct kept_word *word) {
    if (scanner->ended || (!scanner->is_string && is_sign(scanner, scanner->word[0])) ||
        scanner->length >= sizeof word->text)
        return scanner_refuse(scanner, expected);
    memcpy(word->text, scanner->word, scanner->length + 1);
    return scanner_next(scanner);
}

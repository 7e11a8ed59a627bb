#include "reports/write/unicode.h"

#include <libxml/chvalid.h>
#include <string.h>
#include <wchar.h>

enum { NOT_UTF8 = -1 };

static const char replacement[] = "\xEF\xBF\xBD";

/* Steps over one character, or over one byte that starts none. */
static int next_character(const char **text) {
    static const int least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return NOT_UTF8;
    int more = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    int code = bytes[0] & (0x3F >> more);
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return NOT_UTF8;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    if (code < least[more] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return NOT_UTF8;
    *text += more;
    return code;
}

static bool all_allowed(const char *text, bool (*allowed)(int code)) {
    while (*text)
        if (!allowed(next_character(&text)))
            return false;
    return true;
}

static const char *keep_allowed(struct report *out, const char *text, bool (*allowed)(int code)) {
    if (all_allowed(text, allowed))
        return text;
    char *copy = arena_allocate(out->ctx, &out->arena, strlen(text) + 1, sizeof replacement);
    if (!copy)
        return "";
    for (char *end = copy; *text;) {
        const char *start = text;
        if (allowed(next_character(&text)))
            end = stpncpy(end, start, (size_t)(text - start));
        else
            end = stpcpy(end, replacement);
    }
    return copy;
}

static bool is_valid(int code) { return code != NOT_UTF8; }

static bool is_xml(int code) { return xmlIsCharQ(code); }

/* Not a control character, a line separator, or a mark that reorders the rest of the line. */
static bool is_harmless(int code) {
    return code >= ' ' && !(code >= 0x7F && code <= 0x9F) && !(code >= 0x2028 && code <= 0x202E) &&
           !(code >= 0x2066 && code <= 0x2069);
}

const char *valid_text(struct report *out, const char *text) {
    return keep_allowed(out, text, is_valid);
}

const char *xml_text(struct report *out, const char *text) {
    return keep_allowed(out, text, is_xml);
}

const char *terminal_text(struct report *out, const char *text) {
    return keep_allowed(out, text, is_harmless);
}

/* Without a UTF-8 locale wcwidth knows only ASCII, and one column is the best guess. */
static int character_width(int code) {
    int width = wcwidth((wchar_t)code);
    return width < 0 ? 1 : width;
}

int text_width(const char *text) {
    int width = 0;
    while (*text)
        width += character_width(next_character(&text));
    return width;
}

size_t text_fitting(const char *text, int width) {
    const char *end = text;
    for (const char *next = text; *next; end = next) {
        width -= character_width(next_character(&next));
        if (width < 0)
            break;
    }
    return (size_t)(end - text);
}

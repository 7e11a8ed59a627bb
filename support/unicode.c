#include "support/unicode.h"

#include <string.h>
#include <utf8proc.h>

enum { FIRST_WIDE = 0xFF01, LAST_WIDE = 0xFF5E, WIDE_SPACE = 0x3000 };

struct span normal_name(struct span name, struct normal_room *room) {
    const utf8proc_option_t form = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT;
    if (ascii_length(name.text, name.length) == name.length)
        return name;
    utf8proc_ssize_t length =
        utf8proc_decompose((const utf8proc_uint8_t *)name.text, (utf8proc_ssize_t)name.length,
                           room->characters, LONGEST_NORMAL_NAME, form);
    if (length < 0 || length > LONGEST_NORMAL_NAME)
        return name;
    length = utf8proc_reencode(room->characters, length, form);
    return length < 0 ? name : (struct span){(const char *)room->characters, (size_t)length};
}

const char *narrowed(const char *text, char room[LONGEST_NARROWED]) {
    const char *wide = text;
    while (*wide && (unsigned char)*wide < 0xE3)
        wide++;
    if (!*wide || strnlen(text, LONGEST_NARROWED) == LONGEST_NARROWED)
        return text;
    char *out = room;
    while (*text) {
        utf8proc_int32_t code = 0;
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 3), &code);
        bool is_wide = code == WIDE_SPACE || (code >= FIRST_WIDE && code <= LAST_WIDE);
        if (is_wide)
            *out++ = (char)(code == WIDE_SPACE ? ' ' : code - FIRST_WIDE + '!');
        else
            *out++ = *text;
        text += is_wide ? 3 : 1;
    }
    *out = '\0';
    return room;
}

#include "support/shell_word.h"

#include "support/words.h"

#include <string.h>

struct shell_word shell_word(const char *text) {
    static const char inner_quote[] = "'\\''";
    struct shell_word word = {""};
    bool is_plain = *text;
    for (const char *c = text; *c; c++)
        is_plain = is_plain && (is_letter(*c) || is_digit(*c) || strchr("_-.,:/+=@%", *c));
    size_t length = 0;
    if (!is_plain)
        word.text[length++] = '\'';
    for (; *text && length + sizeof inner_quote + 1 < sizeof word.text; text++) {
        size_t added = *text == '\'' ? strlen(inner_quote) : 1;
        memcpy(word.text + length, *text == '\'' ? inner_quote : text, added);
        length += added;
    }
    length = utf8_length(word.text, length);
    word.text[length] = is_plain ? '\0' : '\'';
    word.text[length + 1] = '\0';
    return word;
}

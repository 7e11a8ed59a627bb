/* Texts that look alike but are encoded differently. */
#ifndef SUPPORT_UNICODE_H
#define SUPPORT_UNICODE_H

#include "support/words.h"

#include <stdint.h>

enum { LONGEST_NORMAL_NAME = 2048, LONGEST_NARROWED = 256 };

struct normal_room {
    int32_t characters[LONGEST_NORMAL_NAME + 1];
};

/* The name in Unicode's form NFKC, in which accents are composed and full-width letters are plain.
 * It is the name itself if that is ASCII, malformed or too long, and otherwise lies in the room. */
struct span normal_name(struct span name, struct normal_room *room);

/* The text with ASCII in place of full-width digits, letters, signs and spaces; or the text itself
 * if it has none or is too long. NFKC will not do for numbers, since it makes 102 of 10². */
const char *narrowed(const char *text, char room[LONGEST_NARROWED]);

#endif

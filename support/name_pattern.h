/* Patterns for names, as a shell writes them: "leaf*", "pe-?" or "rack[1-4]". */
#ifndef SUPPORT_NAME_PATTERN_H
#define SUPPORT_NAME_PATTERN_H

#include <stdbool.h>

/* Whether the text holds '*', '?' or '['. */
bool is_name_pattern(const char *text);

/* The whole name must match. The case of ASCII letters does not count. */
bool name_matches(const char *pattern, const char *name);

#endif

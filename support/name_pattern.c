/* POSIX has had FNM_CASEFOLD only since 2024. */
#define _GNU_SOURCE

#include "support/name_pattern.h"

#include <fnmatch.h>
#include <string.h>

bool is_name_pattern(const char *text) { return strpbrk(text, "*?[") != NULL; }

bool name_matches(const char *pattern, const char *name) {
    return fnmatch(pattern, name, FNM_CASEFOLD) == 0;
}

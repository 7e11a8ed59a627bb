/* How alike two names are: the one measure behind every "did you mean". */
#ifndef SUPPORT_SPELLING_H
#define SUPPORT_SPELLING_H

enum { TOO_UNLIKE = 1000 };

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn what was typed
 * into the name, or TOO_UNLIKE if that is more than a slip in every three letters. The start or
 * the end of a name, as "New" is of "New York", counts as one slip. ASCII letter case is ignored,
 * '_' stands for '-', and only the first 64 bytes count. */
int spelling_slips(const char *typed, const char *name);

/* The same count, however large, without the rule for starts and ends. */
int spelling_distance(const char *first, const char *second);

/* Rewrites a UTF-8 name in place, and returns it. An accented Latin letter becomes '?', whether it
 * is one character or two, and a run of spaces and punctuation one space, or none at either end. */
char *strip_ornaments(char *name);

#endif

/* How alike two words are, for suggesting what a user may have meant. */
#ifndef SUPPORT_SPELLING_H
#define SUPPORT_SPELLING_H

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into
 * the other, ignoring ASCII letter case. Only the first 64 bytes of each count. */
int spelling_distance(const char *first, const char *second);

#endif

#include "support/spelling.h"

#include "buftail.h"

#include <string.h>
#include <strings.h>

enum { LONGEST = 64 };

static int least(int a, int b) { return a < b ? a : b; }

static int letters_differ(const char *a, const char *b) {
    return strncasecmp(a, b, 1) != 0 && !(*a == '_' && *b == '-');
}

int spelling_distance(const char *first, const char *second) {
    int rows = (int)strnlen(first, LONGEST);
    int columns = (int)strnlen(second, LONGEST);
    int distance[LONGEST + 1][LONGEST + 1];
    for (int i = 0; i <= rows; i++)
        distance[i][0] = i;
    for (int j = 0; j <= columns; j++)
        distance[0][j] = j;
    for (int i = 1; i <= rows; i++)
        for (int j = 1; j <= columns; j++) {
            const char *a = &first[i - 1];
            const char *b = &second[j - 1];
            int best = least(least(distance[i - 1][j], distance[i][j - 1]) + 1,
                             distance[i - 1][j - 1] + letters_differ(a, b));
            if (i > 1 && j > 1 && !letters_differ(a, b - 1) && !letters_differ(a - 1, b))
                best = least(best, distance[i - 2][j - 2] + 1);
            distance[i][j] = best;
        }
    return distance[rows][columns];
}

int spelling_slips(const char *typed, const char *name) {
    size_t length = strlen(typed), whole = strlen(name);
    if (length >= 3 && length < whole &&
        (!strncasecmp(typed, name, length) || !strcasecmp(typed, name + whole - length)))
        return 1;
    int slips = spelling_distance(typed, name);
    return slips <= (int)strnlen(typed, 16) / 3 + 1 ? slips : TOO_UNLIKE;
}

const char *buftail_closer_name(const char *typed, const char *best, const char *candidate) {
    int to_beat = best ? spelling_slips(typed, best) : TOO_UNLIKE;
    return spelling_slips(typed, candidate) < to_beat ? candidate : best;
}

char *strip_ornaments(char *name) {
    char *end = name;
    for (const char *next = name; *next; next++) {
        unsigned char byte = (unsigned char)*next;
        bool accented = byte >= 0xC3 && byte <= 0xC5 && next[1],
             combining = byte == 0xCC && next[1];
        if (accented || combining) {
            end -= combining && end > name;
            *end++ = '?';
            next++;
        } else if (!strchr(" .,;:_-", byte)) {
            *end++ = *next;
        } else if (end > name && end[-1] != ' ') {
            *end++ = ' ';
        }
    }
    end -= end > name && end[-1] == ' ';
    *end = '\0';
    return name;
}

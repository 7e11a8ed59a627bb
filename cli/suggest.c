#include "cli/suggest.h"

#include "cli/console.h"

#include <ctype.h>
#include <string.h>

struct guess {
    const char *typed, *best;
    double likeness;
};

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b) || (a == '_' && b == '-');
}

/* One slip leaves both ends of a word intact, so a candidate counts if the common start and end
 * cover half of what was typed. The one that they cover best wins. */
static void consider(struct guess *guess, const char *candidate) {
    const char *typed = guess->typed;
    size_t m = strlen(typed), n = strlen(candidate), shorter = m < n ? m : n, common = 0;
    while (common < shorter && same_letter(typed[common], candidate[common]))
        common++;
    for (size_t i = 1; common < shorter && same_letter(typed[m - i], candidate[n - i]); i++)
        common++;
    double likeness = (double)common / (double)(m + n);
    if (common >= 2 && 2 * common >= m && likeness > guess->likeness)
        *guess = (struct guess){typed, candidate, likeness};
}

bool refuse_command(const char *typed) {
    struct guess guess = {.typed = typed};
    for (size_t i = 0; buftail_command_at(i); i++)
        consider(&guess, buftail_command_name(buftail_command_at(i)));
    if (guess.best)
        return complain("there is no command '%s'; did you mean '%s'?", typed, guess.best);
    return complain("there is no command '%s'; the command comes first, as in "
                    "'buftail analyze NETWORK.graphml'",
                    typed);
}

bool refuse_option(const buftail_command *command, const char *typed) {
    struct guess guess = {.typed = typed + strspn(typed, "-")};
    consider(&guess, "output");
    consider(&guess, "format");
    consider(&guess, "help");
    for (int i = 0; i < side_output_count(command); i++)
        consider(&guess, buftail_side_output_option(side_output(command, i)));
    for (size_t i = 0; buftail_option_at(buftail_command_name(command), i); i++)
        consider(&guess, buftail_option_name(buftail_option_at(buftail_command_name(command), i)));
    if (guess.best)
        return complain("%s has no option %s; did you mean --%s?", buftail_command_name(command),
                        typed, guess.best);
    for (size_t i = 0; buftail_command_at(i); i++)
        if (find_command_option(buftail_command_at(i), guess.typed))
            return complain("%s has no option %s; it belongs to %s", buftail_command_name(command),
                            typed, buftail_command_name(buftail_command_at(i)));
    return complain("%s has no option %s", buftail_command_name(command), typed);
}

#include "cli/suggest.h"

#include "cli/console.h"

#include <string.h>

bool refuse_command(const char *typed) {
    const char *best = NULL;
    for (size_t i = 0; buftail_command_at(i); i++)
        best = buftail_closer_name(typed, best, buftail_command_name(buftail_command_at(i)));
    if (best)
        return complain("there is no command '%s'; did you mean '%s'?", typed, best);
    return complain("there is no command '%s'; the command comes first, as in "
                    "'buftail analyze NETWORK'",
                    typed);
}

static const char *closest_option(const buftail_command *command, const char *typed) {
    static const char *const own[] = {"output", "format", "help"};
    const char *name = buftail_command_name(command), *best = NULL;
    for (size_t i = 0; i < sizeof own / sizeof *own; i++)
        best = buftail_closer_name(typed, best, own[i]);
    for (int i = 0; i < side_output_count(command); i++)
        best =
            buftail_closer_name(typed, best, buftail_side_output_option(side_output(command, i)));
    for (size_t i = 0; buftail_option_at(name, i); i++)
        best = buftail_closer_name(typed, best, buftail_option_name(buftail_option_at(name, i)));
    return best;
}

static const char *first_command_with(const char *option) {
    for (size_t i = 0; buftail_command_at(i); i++)
        if (find_command_option(buftail_command_at(i), option))
            return buftail_command_name(buftail_command_at(i));
    return NULL;
}

bool refuse_option(const buftail_command *command, const char *typed) {
    const char *name = buftail_command_name(command), *word = typed + strspn(typed, "-");
    const char *best = closest_option(command, word);
    const char *owner = find_command_option(command, word) ? NULL : first_command_with(word);
    return complain("%s has no option %s%s%s%s%s%s", name, typed, owner ? "; it belongs to " : "",
                    owner ? owner : "", best ? "; did you mean --" : "", best ? best : "",
                    best ? "?" : "");
}

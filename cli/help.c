#include "cli/help.h"

#include <string.h>

enum { HELP_WIDTH = 100, HELP_COLUMN = 30, TEXT_SIZE = 1024 };

/* Continues a line at column `indent`, and keeps that indent on the next ones. */
static void print_wrapped(const char *text, int indent) {
    size_t room = (size_t)(HELP_WIDTH - indent);
    for (int blanks = 0; *text; blanks = indent) {
        size_t length = strcspn(text, "\n");
        if (length > room) {
            length = room;
            while (length > 1 && text[length] != ' ')
                length--;
        }
        printf("%*s%.*s\n%s", blanks, "", (int)length, text, text[length] == '\n' ? "\n" : "");
        text += length + strspn(text + length, " \n");
    }
}

static void print_entry(const char *dashes, const char *name, const char *placeholder,
                        const char *help) {
    int used =
        printf("  %s%s%s%s", dashes, name, placeholder ? " " : "", placeholder ? placeholder : "");
    if (used > HELP_COLUMN - 2) {
        putchar('\n');
        used = 0;
    }
    printf("%*s", HELP_COLUMN - used, "");
    print_wrapped(help, HELP_COLUMN);
}

static void print_option(const buftail_option *option) {
    const char *fallback = buftail_option_default(option);
    char help[TEXT_SIZE];
    snprintf(help, sizeof help, "%s%s%s%s%s", buftail_option_help(option),
             buftail_option_repeats(option) ? " (repeatable)" : "", fallback ? " (default: " : "",
             fallback ? fallback : "", fallback ? ")" : "");
    print_entry("--", buftail_option_name(option), buftail_option_placeholder(option), help);
}

static const char COMMON_GROUP[] = "Common options";

static bool is_common(const char *name) {
    static const char *const common[] = {"traffic", "counters", "series",       "mix",
                                         "buffer",  "capacity", "max-overflow", "min-availability",
                                         "target",  "fail",     "best-window",  "ports",
                                         "growth",  "horizon"};
    for (size_t i = 0; i < sizeof common / sizeof *common; i++)
        if (strcmp(name, common[i]) == 0)
            return true;
    return false;
}

static const char *group_at(const buftail_command *command, size_t index) {
    const buftail_option *option = buftail_option_at(buftail_command_name(command), index);
    if (!option)
        return NULL;
    return is_common(buftail_option_name(option)) ? COMMON_GROUP : buftail_option_group(option);
}

static void print_group(const buftail_command *command, const char *group) {
    printf("\n%s:\n", group);
    for (size_t i = 0; group_at(command, i); i++)
        if (strcmp(group_at(command, i), group) == 0)
            print_option(buftail_option_at(buftail_command_name(command), i));
}

static bool starts_group(const buftail_command *command, size_t index) {
    size_t first = 0;
    while (strcmp(group_at(command, first), group_at(command, index)) != 0)
        first++;
    return first == index;
}

static void print_output_options(const buftail_command *command) {
    print_group(command, "Output");
    print_entry("-o, --", "output", "FILE",
                "Write to FILE, which is replaced only once the result is whole");
    char help[TEXT_SIZE];
    snprintf(help, sizeof help, "%s (default: as the extension of -o says, or else table)",
             buftail_command_formats(command));
    print_entry("--", "format", "FORMAT", help);
    for (int i = 0; i < side_output_count(command); i++)
        print_entry("--", buftail_side_output_option(side_output(command, i)), "FILE",
                    buftail_side_output_help(side_output(command, i)));
    print_entry("-h, --", "help", NULL, "Show this help");
}

void print_command_help(const buftail_command *command) {
    char usage[TEXT_SIZE];
    snprintf(usage, sizeof usage, "buftail %s %s%s%s [OPTION]...\n", buftail_command_name(command),
             buftail_command_argument(command), buftail_command_usage(command) ? " " : "",
             buftail_command_usage(command) ? buftail_command_usage(command) : "");
    print_wrapped(usage, printf("Usage: "));
    print_wrapped(buftail_command_description(command), 0);
    for (size_t i = 0; group_at(command, i); i++)
        if (starts_group(command, i) && group_at(command, i) == COMMON_GROUP)
            print_group(command, COMMON_GROUP);
    for (size_t i = 0; group_at(command, i); i++)
        if (starts_group(command, i) && group_at(command, i) != COMMON_GROUP &&
            strcmp(group_at(command, i), "Output") != 0)
            print_group(command, group_at(command, i));
    print_output_options(command);
    printf("\nExamples:\n");
    for (const char *line = buftail_command_examples(command); *line;) {
        size_t length = strcspn(line, "\n");
        printf("  %.*s\n", (int)length, line);
        line += length + strspn(line + length, "\n");
    }
}

void print_overview(FILE *stream) {
    fputs("Usage: buftail COMMAND FILE [OPTION]...\n\n"
          "Finds the buffers of a network that suffer from heavy-tailed traffic, the sessions\n"
          "that cause it, and the changes that would fix it.\n\n"
          "Commands:\n",
          stream);
    for (size_t i = 0; buftail_command_at(i); i++)
        fprintf(stream, "  %-14s%s\n", buftail_command_name(buftail_command_at(i)),
                buftail_command_summary(buftail_command_at(i)));
    fputs("\nStart with:\n"
          "  buftail risk network.graphml --traffic traffic.csv --buffer 50ms\n"
          "  buftail analyze network.graphml --traffic traffic.csv\n"
          "  buftail analyze network.graphml --gravity 0.6 --rate 10M --beta 0.3\n\n"
          "'buftail COMMAND --help' lists a command's options; 'buftail --version' shows the "
          "version.\n"
          "Exit status: 0 done, 1 bad input or a failure, 2 bad usage, 3 a gate is not met.\n",
          stream);
}

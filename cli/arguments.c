#include "cli/arguments.h"

#include "cli/console.h"
#include "cli/suggest.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { NAME_SIZE = 64 };

struct given_option {
    const buftail_option *option;
    const char *value;
};

struct parser {
    buftail_context *ctx;
    struct request *request;
    char *const *next;
    struct given_option *given; /* the library's options that have a value */
    int given_count;
};

bool asks_for_help(char *const *arguments) {
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++)
        if (strcmp(*arguments, "--help") == 0 || strcmp(*arguments, "-h") == 0)
            return true;
    return false;
}

/* Where the value goes, for an option of the command line rather than of the library. */
static const char **own_option(struct parser *parser, const char *name) {
    const buftail_command *command = parser->request->command;
    if (strcmp(name, "output") == 0)
        return &parser->request->output;
    if (strcmp(name, "format") == 0)
        return &parser->request->format;
    for (int i = 0; i < side_output_count(command); i++)
        if (strcmp(name, buftail_side_output_option(side_output(command, i))) == 0)
            return &parser->request->side_files[i];
    return NULL;
}

static struct given_option *find_given(const struct parser *parser, const buftail_option *option) {
    for (int i = 0; i < parser->given_count; i++)
        if (parser->given[i].option == option)
            return &parser->given[i];
    return NULL;
}

static bool names_file(const buftail_option *option) {
    return strncmp(buftail_option_placeholder(option), "FILE", strlen("FILE")) == 0;
}

/* The last value counts, so that a script can override its own defaults. */
static void override(const char *name, const char **held, const char *value) {
    if (*held && strcmp(*held, value) != 0)
        complain("warning: --%s is given twice; taking '%s' rather than '%s'", name, value, *held);
    *held = value;
}

/* Whoever names two input files means both to be read, so neither is dropped. */
static bool note_value(struct parser *parser, const buftail_option *option, const char *value) {
    const char *name = buftail_option_name(option);
    struct given_option *earlier =
        buftail_option_repeats(option) ? NULL : find_given(parser, option);
    if (!earlier) {
        parser->given[parser->given_count++] = (struct given_option){option, value};
        return true;
    }
    if (names_file(option) && strcmp(earlier->value, value) != 0)
        return complain("--%s is given twice, and takes only one file", name);
    override(name, &earlier->value, value);
    buftail_option_clear(parser->ctx, name);
    return true;
}

static void note_gate(struct request *request, const char *name) {
    if (strcmp(name, "min-exponent") == 0)
        request->gates_exponent = true;
    else if (strcmp(name, "max-overflow") == 0)
        request->gates_overflow = true;
}

static bool set_library_option(struct parser *parser, const buftail_option *option,
                               const char *value) {
    if (value && buftail_option_placeholder(option) && !note_value(parser, option, value))
        return false;
    note_gate(parser->request, buftail_option_name(option));
    return buftail_option_set(parser->ctx, buftail_option_name(option), value) ||
           complain("%s", buftail_error_message(parser->ctx));
}

/* `value` is NULL unless it was attached to the option. */
static bool read_option(struct parser *parser, const char *typed, const char *value) {
    const buftail_command *command = parser->request->command;
    const char *name = typed[1] == '-' ? typed + 2 : "";
    if (strcmp(typed, "-o") == 0)
        name = "output";
    const char **own = own_option(parser, name);
    const buftail_option *option = find_command_option(command, name);
    if (!own && !option)
        return refuse_option(command, typed);
    bool takes_value = own || buftail_option_placeholder(option);
    if (takes_value && !value && *parser->next && strncmp(*parser->next, "--", 2) != 0)
        value = *parser->next++;
    if (!own)
        return set_library_option(parser, option, value);
    if (!value || !*value)
        return complain("%s needs a value", typed);
    override(name, own, value);
    return true;
}

static bool read_input(struct request *request, const char *argument) {
    if (request->input)
        return complain("%s takes one file, but got '%s' and '%s'%s",
                        buftail_command_name(request->command), request->input, argument,
                        buftail_command_takes_model(request->command)
                            ? "; a traffic file goes after --traffic"
                            : "");
    request->input = argument;
    return true;
}

static bool read_words(struct parser *parser) {
    bool read = true, options_ended = false;
    while (read && *parser->next) {
        const char *argument = *parser->next++;
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            read = read_input(parser->request, argument);
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
        } else {
            char typed[NAME_SIZE];
            size_t length = strcspn(argument, "=");
            snprintf(typed, sizeof typed, "%.*s", (int)length, argument);
            read = read_option(parser, typed, argument[length] ? argument + length + 1 : NULL);
        }
    }
    return read;
}

static bool check_input(const struct parser *parser) {
    const buftail_command *command = parser->request->command;
    const char *option = buftail_command_network_option(command);
    if (!option)
        return parser->request->input ||
               complain("%s needs a file: %s", buftail_command_name(command),
                        buftail_command_argument(command));
    bool has_option = find_given(parser, find_command_option(command, option)) != NULL;
    return has_option == !parser->request->input ||
           complain("%s needs either %s or --%s", buftail_command_name(command),
                    buftail_command_argument(command), option);
}

static bool choose_format(struct request *request) {
    if (!request->format)
        request->format = buftail_format_of_path(request->output);
    const char *formats = buftail_command_formats(request->command);
    while (*formats) {
        size_t length = strcspn(formats, "|");
        if (strlen(request->format) == length && strncmp(formats, request->format, length) == 0)
            return true;
        formats += length + (formats[length] == '|');
    }
    return complain("%s has no format '%s'; choose --format %s",
                    buftail_command_name(request->command), request->format,
                    buftail_command_formats(request->command));
}

/* A page draws curves, which a study computes only on request. */
static bool ask_for_curves(struct parser *parser) {
    const struct request *request = parser->request;
    return strcmp(request->format, "html") != 0 ||
           !find_command_option(request->command, "curves") ||
           set_library_option(parser, find_command_option(request->command, "curves"), NULL);
}

static bool same_file(const char *path, const char *other) {
    struct stat a, b;
    return names_path(path) && names_path(other) && stat(path, &a) == 0 && stat(other, &b) == 0 &&
           S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static bool spares_inputs(const struct parser *parser, const char *output) {
    bool overwrites = same_file(output, parser->request->input);
    for (int i = 0; i < parser->given_count; i++)
        if (names_file(parser->given[i].option))
            overwrites = overwrites || same_file(output, parser->given[i].value);
    return !overwrites || complain("%s is an input of this run; write to another file", output);
}

static bool same_output(const char *path, const char *other) {
    return path && other && (strcmp(path, other) == 0 || same_file(path, other));
}

static bool check_outputs(const struct parser *parser) {
    const struct request *request = parser->request;
    for (int i = 0; i < MOST_SIDE_OUTPUTS; i++) {
        const char *file = request->side_files[i];
        bool shared = same_output(file, request->output);
        for (int earlier = 0; earlier < i; earlier++)
            shared = shared || same_output(file, request->side_files[earlier]);
        if (shared)
            return complain("%s is named for two outputs; give each its own file",
                            names_path(file) ? file : "standard output");
        if (!spares_inputs(parser, file))
            return false;
    }
    return spares_inputs(parser, request->output);
}

bool read_arguments(buftail_context *ctx, char *const *arguments, struct request *request) {
    size_t count = 0;
    while (arguments[count])
        count++;
    struct parser parser = {.ctx = ctx,
                            .request = request,
                            .next = arguments,
                            .given = calloc(count + 1, sizeof *parser.given)};
    if (!parser.given)
        return complain("out of memory");
    bool read = read_words(&parser) && check_input(&parser) && choose_format(request) &&
                ask_for_curves(&parser) && check_outputs(&parser);
    free(parser.given);
    return read;
}

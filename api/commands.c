/* The list of commands, and the public calls that describe and run them. */
#include "api/command.h"
#include "api/options/provenance.h"
#include "api/prepared_model.h"

#include <string.h>

extern const buftail_command info_command, analyze_command, risk_command, explain_command,
    whatif_command, failures_command, size_command, optimize_command, simulate_command, mux_command,
    region_command, fit_command, availability_command, demands_command;

/* In the order of the help text. */
static const buftail_command *const commands[] = {
    &info_command,     &analyze_command,      &risk_command, &explain_command,  &whatif_command,
    &failures_command, &availability_command, &size_command, &optimize_command, &simulate_command,
    &mux_command,      &region_command,       &fit_command,  &demands_command,
};

const buftail_command *buftail_command_at(size_t index) {
    return index < COUNT_OF(commands) ? commands[index] : NULL;
}

const buftail_command *buftail_command_find(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(commands); i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    return NULL;
}

const char *buftail_command_name(const buftail_command *command) { return command->name; }
const char *buftail_command_argument(const buftail_command *command) { return command->argument; }
const char *buftail_command_usage(const buftail_command *command) { return command->usage; }
const char *buftail_command_summary(const buftail_command *command) { return command->summary; }
const char *buftail_command_description(const buftail_command *command) {
    return command->description;
}
const char *buftail_command_examples(const buftail_command *command) { return command->examples; }
const char *buftail_command_formats(const buftail_command *command) { return command->formats; }
const char *buftail_command_network_option(const buftail_command *command) {
    return command->network_option;
}
bool buftail_command_takes_model(const buftail_command *command) {
    return command->study_model != NULL;
}

const buftail_side_output *buftail_side_output_at(const buftail_command *command, size_t index) {
    for (const buftail_side_output *side = command->side_outputs; side && side->option; side++)
        if (index-- == 0)
            return side;
    return NULL;
}

const char *buftail_side_output_option(const buftail_side_output *side) { return side->option; }
const char *buftail_side_output_format(const buftail_side_output *side) { return side->format; }
const char *buftail_side_output_help(const buftail_side_output *side) { return side->help; }

const buftail_option *buftail_option_at(const char *command, size_t index) {
    const buftail_command *found = buftail_command_find(command);
    return found ? option_in_table(found->options, index) : NULL;
}

buftail_result *buftail_run(buftail_context *ctx, const buftail_command *command,
                            const buftail_model *model, const char *path) {
    locale_t previous = context_enter(ctx);
    buftail_result *result = NULL;
    if (require_argument(ctx, command, "command") && keep_going(ctx)) {
        if (command->study_model && require_argument(ctx, model, "model"))
            result = study_prepared_model(ctx, command, model);
        else if (command->study_file &&
                 (command->network_option || require_argument(ctx, path, "path")))
            result = command->study_file(ctx, path);
    }
    result = with_provenance(ctx, command, model, path, result);
    context_leave(previous);
    return result;
}

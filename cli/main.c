#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/help.h"
#include "cli/interrupt.h"
#include "cli/suggest.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_BAD_USAGE = 2, EXIT_GATE_NOT_MET = 3 };

/* Finds a hopeless output path before the work rather than after it. */
static bool can_write(const char *path) {
    if (!names_path(path))
        return true;
    struct stat file;
    bool exists = stat(path, &file) == 0;
    if (exists && S_ISDIR(file.st_mode))
        return complain("cannot write %s: it is a folder; name a file in it", path);
    char folder[PATH_MAX];
    const char *slash = strrchr(path, '/');
    snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash - path) + 1 : 0, path);
    return access(exists ? path : folder, W_OK) == 0 ||
           complain("cannot write %s: %s", path, strerror(errno));
}

static bool can_write_outputs(const struct request *request) {
    for (int i = 0; i < MOST_SIDE_OUTPUTS; i++)
        if (!can_write(request->side_files[i]))
            return false;
    return can_write(request->output);
}

/* A side output that takes standard output has it alone, so that it can be piped. */
static bool write_outputs(buftail_context *ctx, const struct request *request,
                          const buftail_result *result) {
    console_clear();
    FILE *stream = stdout;
    for (int i = 0; i < side_output_count(request->command); i++) {
        const char *file = request->side_files[i];
        const char *format = buftail_side_output_format(side_output(request->command, i));
        if (names_path(file)) {
            if (!buftail_result_save(ctx, result, format, file))
                return false;
        } else if (file) {
            if (!buftail_result_write(ctx, result, format, stdout))
                return false;
            stream = stderr;
        }
    }
    return names_path(request->output)
               ? buftail_result_save(ctx, result, request->format, request->output)
               : buftail_result_write(ctx, result, request->format, stream);
}

static int report(buftail_context *ctx, const struct request *request,
                  const buftail_result *result) {
    if (!result || !write_outputs(ctx, request, result)) {
        complain("%s", buftail_error_message(ctx));
        return buftail_error_status(ctx) == BUFTAIL_BAD_USAGE ? EXIT_BAD_USAGE : EXIT_FAILED;
    }
    if (buftail_result_passes(result))
        return EXIT_DONE;
    if (request->gates_exponent == request->gates_overflow)
        complain("a gate is not met");
    else
        complain("the gate --%s is not met",
                 request->gates_exponent ? "min-exponent" : "max-overflow");
    return EXIT_GATE_NOT_MET;
}

static int run_request(buftail_context *ctx, const struct request *request) {
    bool takes_model = buftail_command_takes_model(request->command);
    buftail_model *model = takes_model ? buftail_model_read(ctx, request->input) : NULL;
    buftail_result *result =
        model || !takes_model ? buftail_run(ctx, request->command, model, request->input) : NULL;
    int status = report(ctx, request, result);
    buftail_result_free(result);
    buftail_model_free(model);
    return status;
}

static int run_command(const buftail_command *command, char *const *arguments) {
    buftail_context *ctx = buftail_context_new();
    if (!ctx) {
        complain("out of memory");
        return EXIT_FAILED;
    }
    console_attach(ctx);
    catch_interrupts(ctx);
    struct request request = {.command = command};
    int status = EXIT_BAD_USAGE;
    if (read_arguments(ctx, arguments, &request))
        status = can_write_outputs(&request) ? run_request(ctx, &request) : EXIT_FAILED;
    else
        fprintf(stderr, "Try 'buftail %s --help'.\n", buftail_command_name(command));
    release_interrupts();
    buftail_context_free(ctx);
    return status;
}

static int finish_printing(void) {
    if (fflush(stdout) == 0)
        return EXIT_DONE;
    complain("cannot write to standard output: %s", strerror(errno));
    return EXIT_FAILED;
}

int main(int count, char **arguments) {
    if (count < 2) {
        print_overview(stderr);
        return EXIT_BAD_USAGE;
    }
    const char *first = arguments[1];
    if (strcmp(first, "--version") == 0) {
        printf("buftail %s\n", buftail_version());
        return finish_printing();
    }
    bool help = strcmp(first, "help") == 0 || asks_for_help((char *[]){arguments[1], NULL});
    if (help && count == 2) {
        print_overview(stdout);
        return finish_printing();
    }
    const char *name = help ? arguments[2] : first;
    const buftail_command *command = buftail_command_find(name);
    if (!command) {
        refuse_command(name);
        fputs("Try 'buftail --help'.\n", stderr);
        return EXIT_BAD_USAGE;
    }
    if (help || asks_for_help(arguments + 2)) {
        print_command_help(command);
        return finish_printing();
    }
    return run_command(command, arguments + 2);
}

#include "api/options/provenance.h"

#include "support/input.h"

#include <string.h>

/* These change no figure, and results must be equal whatever the number of threads. */
static bool changes_nothing(const char *name) {
    return span_is(span_of(name), "threads|all|no-class-nodes");
}

static bool bears_on_reading(const char *name) {
    return table_has_option(network_options, name) || table_has_option(traffic_options, name) ||
           table_has_option(time_options, name);
}

bool note_reading_options(buftail_context *ctx, buftail_model *model) {
    const buftail_context *root = context_root(ctx);
    struct attribute *noted;
    if (!ARENA_ARRAY(ctx, &model->arena, noted, root->setting_count))
        return false;
    model->options = noted;
    for (size_t i = 0; i < root->setting_count; i++) {
        const struct option_setting *setting = &root->settings[i];
        if (bears_on_reading(setting->option->name))
            noted[model->option_count++] =
                (struct attribute){.name = setting->option->name,
                                   .value = arena_format(ctx, &model->arena, "%s", setting->text)};
    }
    return keep_going(ctx);
}

static const char *value_at(const buftail_context *ctx, const buftail_model *model,
                            const char *name, size_t index) {
    if (!model || !model->options || !bears_on_reading(name))
        return option_text_at(ctx, name, index);
    for (int i = 0; i < model->option_count; i++)
        if (strcmp(model->options[i].name, name) == 0 && index-- == 0)
            return model->options[i].value;
    return NULL;
}

static void put_option(struct json options, struct json files, const buftail_model *model,
                       const buftail_option *option) {
    const buftail_context *ctx = options.out->ctx;
    const char *value =
        changes_nothing(option->name) ? NULL : value_at(ctx, model, option->name, 0);
    if (!value)
        return;
    if (option_definition(option->name)->type == OPTION_FLAG) {
        put_flag(options, option->name, true);
        return;
    }
    bool repeats = buftail_option_repeats(option);
    struct json parent = repeats ? put_list(options, option->name) : options;
    for (size_t next = 1; value; value = value_at(ctx, model, option->name, next++)) {
        put_text(parent, repeats ? NULL : option->name, value);
        if (strncmp(buftail_option_placeholder(option), "FILE", strlen("FILE")) == 0)
            put_text(files, NULL, input_name(value));
    }
}

buftail_result *with_provenance(buftail_context *ctx, const buftail_command *command,
                                const buftail_model *model, const char *path,
                                buftail_result *result) {
    if (!result)
        return NULL;
    if (!command->study_model)
        model = NULL;
    struct report out = {.ctx = ctx};
    struct json root = json_root(&out);
    result->provenance = root.value;
    put_text(root, "version", BUFTAIL_VERSION);
    struct json files = put_list(root, "files"), options = put_object(root, "options");
    if (model ? model->path != NULL : path != NULL)
        put_text(files, NULL, model ? model->path : input_name(path));
    for (size_t i = 0; option_in_table(command->options, i); i++)
        put_option(options, files, model, option_in_table(command->options, i));
    arena_free(&out.arena);
    if (keep_going(ctx))
        return result;
    buftail_result_free(result);
    return NULL;
}

#include "api/options.h"

#include "support/memory.h"
#include "support/parallel.h"
#include "support/units/units.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Whether `word` is one of the words in `list`. */
static bool has_word(const char *list, char separator, const char *word) {
    size_t length = strlen(word);
    for (const char *at = list; at; at = strchr(at, separator)) {
        at += *at == separator;
        if (strncmp(at, word, length) == 0 && (at[length] == separator || at[length] == '\0'))
            return !strchr(word, separator);
    }
    return false;
}

static bool is_numeric(const buftail_option *option) { return option->type >= OPTION_INTEGER; }

static enum quantity quantity_of(const buftail_option *option) {
    switch (option->type) {
    case OPTION_RATE:
        return QUANTITY_RATE;
    case OPTION_SIZE:
        return QUANTITY_SIZE;
    case OPTION_TIME:
        return QUANTITY_TIME;
    default:
        return QUANTITY_NUMBER;
    }
}

static bool refuse(buftail_context *ctx, const buftail_option *option, const char *text,
                   const char *problem, const char *detail) {
    return fail(ctx, BUFTAIL_BAD_USAGE, "--%s '%s': %s%s", option->name, text, problem, detail);
}

static bool read_number(buftail_context *ctx, const buftail_option *option, const char *text,
                        double *number) {
    const char *problem = parse_quantity(text, quantity_of(option), number);
    if (problem)
        return refuse(ctx, option, text, problem, "");
    if (*number < option->least && option->least == DBL_MIN)
        return refuse(ctx, option, text, "must be above 0", "");
    if (*number < option->least)
        return refuse(ctx, option, text, "must be at least ", format_exact(option->least).text);
    if (*number > option->most && option->most == DBL_MAX)
        return refuse(ctx, option, text, "must be finite", "");
    if (*number > option->most)
        return refuse(ctx, option, text, "must be at most ", format_exact(option->most).text);
    if (option->type == OPTION_INTEGER && *number != floor(*number))
        return refuse(ctx, option, text, "must be a whole number", "");
    return true;
}

static bool read_value(buftail_context *ctx, const buftail_option *option, const char *text,
                       double *number) {
    if (option->type == OPTION_FLAG)
        return !text || refuse(ctx, option, text, "this option takes no value", "");
    if (!text || !*text)
        return fail(ctx, BUFTAIL_BAD_USAGE, "--%s needs a value: %s", option->name,
                    option->placeholder);
    if (option->type == OPTION_CHOICE && !has_word(option->placeholder, '|', text))
        return refuse(ctx, option, text, "choose one of ", option->placeholder);
    return !is_numeric(option) || read_number(ctx, option, text, number);
}

static bool set_option(buftail_context *ctx, const char *name, const char *value) {
    struct option_setting setting = {.option = option_definition(name), .number = NAN};
    if (!setting.option)
        return fail(ctx, BUFTAIL_BAD_USAGE, "there is no option '%s'", name);
    if (!read_value(ctx, setting.option, value, &setting.number) ||
        !RESERVE(ctx, ctx->settings, ctx->setting_room, ctx->setting_count + 1))
        return false;
    setting.text = strdup(value ? value : "");
    if (!setting.text)
        return fail_memory(ctx);
    if (!setting.option->repeats)
        buftail_option_clear(ctx, name);
    ctx->settings[ctx->setting_count++] = setting;
    return true;
}

bool buftail_option_set(buftail_context *ctx, const char *name, const char *value) {
    locale_t previous = context_enter(ctx);
    bool done = set_option(ctx, name, value);
    context_leave(previous);
    return done;
}

static bool sets(const struct option_setting *setting, const char *name) {
    return strcmp(setting->option->name, name) == 0;
}

void buftail_option_clear(buftail_context *ctx, const char *name) {
    size_t kept = 0;
    for (size_t i = 0; i < ctx->setting_count; i++) {
        if (sets(&ctx->settings[i], name))
            free(ctx->settings[i].text);
        else
            ctx->settings[kept++] = ctx->settings[i];
    }
    ctx->setting_count = kept;
}

/* A name that no table has is a slip in the library, and fails the call rather than read as unset.
 */
static const struct option_setting *last_setting(const buftail_context *ctx, const char *name) {
    buftail_context *root = context_root(ctx);
    for (size_t i = root->setting_count; i-- > 0;)
        if (sets(&root->settings[i], name))
            return &root->settings[i];
    if (!option_definition(name))
        (void)fail(root, BUFTAIL_BAD_USAGE, "there is no option '%s'", name);
    return NULL;
}

bool option_given(const buftail_context *ctx, const char *name) {
    return last_setting(ctx, name) != NULL;
}

const char *option_text(const buftail_context *ctx, const char *name) {
    const struct option_setting *setting = last_setting(ctx, name);
    const buftail_option *option = option_definition(name);
    return setting ? setting->text : option ? option->fallback : NULL;
}

double option_number(const buftail_context *ctx, const char *name) {
    const struct option_setting *setting = last_setting(ctx, name);
    if (setting)
        return setting->number;
    const buftail_option *option = option_definition(name);
    double number = NAN;
    if (option && option->fallback)
        parse_quantity(option->fallback, quantity_of(option), &number);
    return number;
}

const char *option_text_at(const buftail_context *ctx, const char *name, size_t index) {
    if (!option_given(ctx, name))
        return NULL;
    ctx = context_root(ctx);
    for (size_t i = 0; i < ctx->setting_count; i++)
        if (sets(&ctx->settings[i], name) && index-- == 0)
            return ctx->settings[i].text;
    return NULL;
}

int option_threads(const buftail_context *ctx) {
    return option_given(ctx, "threads") ? (int)option_number(ctx, "threads")
                                        : default_thread_count();
}

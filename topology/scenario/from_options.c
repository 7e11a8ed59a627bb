/* Changes as options write them: --fail 'A>B' or --scale 'web=1.2'. */
#include "support/options.h"
#include "topology/scenario/scenario.h"

#include <string.h>

static bool refuse(buftail_context *ctx, const struct scenario_change *change,
                   const char *problem) {
    return fail(ctx, BUFTAIL_BAD_USAGE, "%s: %s", change->origin.file, problem);
}

/* A name may hold '=' and a number may not. A route may, in its arrows. */
static bool split_value(buftail_context *ctx, struct arena *arena, const char *text,
                        struct scenario_change *change) {
    const struct change_syntax *syntax = &change_syntaxes[change->kind];
    const char *sign = strrchr(text, '=');
    if (syntax->value == VALUE_ROUTE)
        sign = strchr(text, '=');
    if (sign ? sign == text || !*skip_spaces(sign + 1) : !syntax->subject_optional)
        return fail(ctx, BUFTAIL_BAD_USAGE, "%s: name %s and a value, like '%s'",
                    change->origin.file, syntax->subject, syntax->example);
    change->subject = sign ? arena_text(ctx, arena, text, (size_t)(sign - text)) : "";
    change->value = sign ? sign + 1 : text;
    if (!change->subject || syntax->value != VALUE_NUMBER)
        return change->subject != NULL;
    const char *problem = parse_quantity(change->value, syntax->quantity, &change->number);
    return !problem || refuse(ctx, change, problem);
}

static bool add_option(buftail_context *ctx, struct scenario *scenario, enum change_kind kind,
                       const char *text) {
    const struct change_syntax *syntax = &change_syntaxes[kind];
    struct scenario_change change = {.kind = kind, .subject = text, .value = ""};
    change.origin.file = arena_format(ctx, &scenario->arena, "--%s '%s'", syntax->word, text);
    return change.origin.file &&
           (syntax->value == VALUE_NONE || split_value(ctx, &scenario->arena, text, &change)) &&
           scenario_add(ctx, scenario, change);
}

/* The scenario keeps its own copy of each text, as the options may change while it lives. */
static bool add_setting(buftail_context *ctx, struct scenario *scenario,
                        const struct option_setting *setting) {
    const char *name = buftail_option_name(setting->option);
    const char *text = arena_text(ctx, &scenario->arena, setting->text, strlen(setting->text));
    if (!text)
        return false;
    if (strcmp(name, "new-network") == 0)
        scenario->new_network = text;
    if (strcmp(name, "new-traffic") == 0)
        scenario->new_traffic = text;
    if (strcmp(name, "scenario") == 0)
        return scenario_read(ctx, scenario, text);
    enum change_kind kind = change_kind_named(name);
    return kind == CHANGE_KINDS || add_option(ctx, scenario, kind, text);
}

bool scenario_from_options(buftail_context *ctx, struct scenario *scenario) {
    const buftail_context *root = context_root(ctx);
    for (size_t i = 0; i < root->setting_count; i++)
        if (!add_setting(ctx, scenario, &root->settings[i]))
            return false;
    return scenario->count > 0 || scenario->new_network || scenario->new_traffic ||
           option_given(ctx, "scenario") ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "whatif needs a change, such as --fail 'A>B', --reroute 'web=A>C>D', --scale 1.2 "
                "or --scenario FILE.csv");
}

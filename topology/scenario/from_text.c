/* Changes as options write them: --fail 'A>B' or --scale 'web=1.2'. */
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
    if (!change->subject || syntax->value == VALUE_ROUTE)
        return change->subject != NULL;
    const char *problem = syntax->value == VALUE_BUFFER
                              ? parse_buffer(change->value, &change->buffer)
                              : parse_quantity(change->value, syntax->quantity, &change->number);
    return !problem || refuse(ctx, change, problem);
}

bool scenario_add_text(buftail_context *ctx, struct scenario *scenario, enum change_kind kind,
                       const char *text) {
    const struct change_syntax *syntax = &change_syntaxes[kind];
    struct scenario_change change = {.kind = kind, .subject = text, .value = ""};
    change.origin.file = arena_format(ctx, &scenario->arena, "--%s '%s'", syntax->word, text);
    return change.origin.file &&
           (syntax->value == VALUE_NONE || split_value(ctx, &scenario->arena, text, &change)) &&
           scenario_add(ctx, scenario, change);
}

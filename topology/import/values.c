#include "topology/import/values.h"

#include "support/units/decimal.h"

#include <string.h>
#include <strings.h>

int values_find(const struct values *values, const char *name) {
    int found = NONE;
    for (int i = 0; i < values->count; i++) {
        if (strcmp(values->items[i].name, name) == 0)
            return i;
        if (found == NONE && strcasecmp(values->items[i].name, name) == 0)
            found = i;
    }
    return found;
}

const char *values_text(const struct values *values, const char *name) {
    int index = values_find(values, name);
    return index == NONE ? NULL : values->items[index].value;
}

static bool read_unit_suffix(const char *suffix, enum quantity kind, struct unit *unit) {
    suffix += strspn(suffix, " _-.([");
    struct span text = {suffix, strcspn(suffix, ")]")};
    struct unit parsed;
    /* One letter, as in "bw_k" or "speed_b", is more often an index than a unit. */
    if (text.length < 2 || parse_unit(text, kind, &parsed))
        return false;
    *unit = parsed;
    return true;
}

int values_find_quantity(const struct values *values, const char *name, enum quantity kind,
                         struct unit *unit) {
    int found = values_find(values, name);
    size_t length = strlen(name);
    if (found != NONE) {
        const char *last_word = name + length;
        while (last_word > name && !strchr(" _([", last_word[-1]))
            last_word--;
        if (last_word > name)
            read_unit_suffix(last_word, kind, unit);
        return is_not_a_number(values->items[found].value) ? NONE : found;
    }
    for (int i = 0; i < values->count; i++)
        if (strncasecmp(values->items[i].name, name, length) == 0 &&
            !is_not_a_number(values->items[i].value) &&
            read_unit_suffix(values->items[i].name + length, kind, unit))
            return i;
    return NONE;
}

bool values_fail(buftail_context *ctx, const struct values *values, int index, const char *problem,
                 const char *remedy) {
    return fail_at(ctx, ((struct origin){values->origin.file, values->lines[index]}),
                   "%s '%s': %s%s%s", values->items[index].name, values->items[index].value,
                   problem, remedy ? "; " : "", remedy ? remedy : "");
}

static bool fits_type(const struct attribute *attribute) {
    struct span type = span_of(attribute->type);
    if (span_is(type, "boolean"))
        return span_is(span_of(attribute->value), "true|false|0|1");
    if (span_is(type, "double") &&
        span_is(span_of(attribute->value), "inf|+inf|-inf|infinity|-infinity"))
        return true;
    struct decimal number;
    const char *end = scan_decimal(attribute->value, &number);
    return end && !*end && (span_is(type, "float|double") || !strpbrk(attribute->value, ".eE"));
}

bool values_keep(buftail_context *ctx, buftail_model *model, const struct values *values,
                 const struct attribute **kept, int *count) {
    struct attribute *copy =
        arena_copy(ctx, &model->arena, values->items, (size_t)values->count, sizeof *copy);
    if (!copy)
        return false;
    for (int i = 0; i < values->count; i++) {
        if (!fits_type(&copy[i]))
            copy[i].type = "string";
        if (i < values->own_count)
            copy[i].value = arena_text(ctx, &model->arena, copy[i].value, strlen(copy[i].value));
        if (!copy[i].value)
            return false;
    }
    *kept = copy;
    *count = values->count;
    return true;
}

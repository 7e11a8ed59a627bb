#include "reports/write/number_style.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LEAST_PERCENTAGE = 1e-6;

/* A cell such as "4.9%", "2.5e-07*" or "8.0e-04..0.12%". */
struct chances {
    double values[2];
    int count, powers; /* how many there are, and how many have a power of ten */
    const char *rest;
};

/* The count is 0 for any other text. */
static struct chances read_chances(const char *text) {
    struct chances found = {.count = 0};
    for (char *end; found.count < 2 && *text >= '0' && *text <= '9'; text = end + 2) {
        double value = strtod(text, &end);
        bool is_power = end - text > 4 && end[-4] == 'e' && end[-3] == '-';
        if (!is_power && *end != '%')
            return (struct chances){.count = 0};
        found.values[found.count++] = is_power ? value : value / 100;
        found.powers += is_power;
        found.rest = end += !is_power;
        if (strncmp(end, "..", 2) != 0)
            break;
    }
    return found;
}

struct column_style {
    int count, powers;
    double least;
};

/* The first row holds the titles. */
static struct column_style style_of(const struct listing *listing, size_t column) {
    struct column_style style = {.least = INFINITY};
    for (size_t i = listing->column_count + column;
         listing->columns[column].kind == COLUMN_NUMBER && i < listing->cell_count;
         i += listing->column_count) {
        struct chances found = read_chances(listing->cells[i]);
        style.count += found.count;
        style.powers += found.powers;
        if (found.count > 0 && found.values[0] > 0)
            style.least = fmin(style.least, found.values[0]);
    }
    return style;
}

/* In two significant digits. */
static const char *chance_in_style(struct report *out, double chance, bool as_power) {
    if (as_power)
        return phrase(out, "%.1e", chance);
    if (chance < LEAST_PERCENTAGE)
        return "0%";
    return phrase(out, "%.*f%%", (int)fmax(0, -floor(log10(chance) + 1e-9) - 1), 100 * chance);
}

static const char *cell_in_style(struct report *out, struct chances found, bool as_power) {
    if (!as_power && found.values[found.count - 1] < LEAST_PERCENTAGE)
        return phrase(out, "<%g%%%s", 100 * LEAST_PERCENTAGE, found.rest);
    const char *text = "";
    for (int k = 0; k < found.count; k++)
        text = joined(out, text, "..", chance_in_style(out, found.values[k], as_power));
    return phrase(out, "%s%s", text, found.rest);
}

void unify_chances(struct listing *listing) {
    struct column_style all = {.least = INFINITY};
    for (size_t column = 0; column < listing->column_count; column++) {
        struct column_style own = style_of(listing, column);
        if (own.powers > 0)
            all = (struct column_style){all.count + own.count, all.powers + own.powers,
                                        fmin(all.least, own.least)};
    }
    bool as_power = listing->out->all && all.least < LEAST_PERCENTAGE;
    for (size_t column = 0; column < listing->column_count && all.powers < all.count; column++) {
        if (style_of(listing, column).powers == 0)
            continue;
        for (size_t i = listing->column_count + column; i < listing->cell_count;
             i += listing->column_count) {
            struct chances found = read_chances(listing->cells[i]);
            if (found.count > 0)
                listing->cells[i] = cell_in_style(listing->out, found, as_power);
        }
    }
}

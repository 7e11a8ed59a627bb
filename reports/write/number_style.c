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

/* The least chance in a column that mixes the styles; otherwise INFINITY. */
static double least_if_mixed(const struct listing *listing, size_t column) {
    double least = INFINITY;
    int count = 0, powers = 0;
    for (size_t i = column;
         listing->columns[column].kind == COLUMN_NUMBER && i < listing->cell_count;
         i += listing->column_count) {
        struct chances found = read_chances(listing->cells[i]);
        count += found.count;
        powers += found.powers;
        least = found.count > 0 && found.values[0] > 0 ? fmin(least, found.values[0]) : least;
    }
    return powers > 0 && powers < count ? least : INFINITY;
}

/* In two significant digits. */
static const char *chance_in_style(struct report *out, double chance, bool as_power) {
    if (as_power)
        return phrase(out, "%.1e", chance);
    return phrase(out, "%.*f%%", chance > 0 ? (int)fmax(0, -floor(log10(chance) + 1e-9) - 1) : 0,
                  100 * chance);
}

void unify_chances(struct listing *listing) {
    double least = INFINITY;
    for (size_t column = 0; column < listing->column_count; column++)
        least = fmin(least, least_if_mixed(listing, column));
    for (size_t column = 0; column < listing->column_count; column++) {
        if (isinf(least_if_mixed(listing, column)))
            continue;
        for (size_t i = column; i < listing->cell_count; i += listing->column_count) {
            struct chances found = read_chances(listing->cells[i]);
            const char *text = "";
            for (int k = 0; k < found.count; k++)
                text = joined(
                    listing->out, text, "..",
                    chance_in_style(listing->out, found.values[k], least < LEAST_PERCENTAGE));
            if (found.count > 0)
                listing->cells[i] = phrase(listing->out, "%s%s", text, found.rest);
        }
    }
}

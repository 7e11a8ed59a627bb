#include "studies/size/ports.h"

#include "support/order.h"
#include "support/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool parse_ports(buftail_context *ctx, struct arena *arena, const char *list, struct ports *ports) {
    if (!list)
        return true;
    if (!ARENA_ARRAY(ctx, arena, ports->speeds, strlen(list) + 1))
        return false;
    for (const char *next = list; next;) {
        size_t length = strcspn(next, ",");
        const char *text = arena_text(ctx, arena, next, length);
        if (!text)
            return false;
        double *speed = &ports->speeds[ports->count++];
        const char *problem = parse_quantity(text, QUANTITY_RATE, speed);
        if (!problem && (*speed <= 0 || isinf(*speed)))
            problem = "a speed must be finite and above 0";
        if (problem)
            return fail(ctx, BUFTAIL_BAD_USAGE, "--ports '%s': '%s': %s", list, text, problem);
        next = next[length] ? next + length + 1 : NULL;
    }
    qsort(ports->speeds, (size_t)ports->count, sizeof *ports->speeds, rising_doubles);
    return true;
}

struct purchase choose_ports(const struct ports *ports, double capacity) {
    int chosen = 0;
    while (chosen + 1 < ports->count && ports->speeds[chosen] < capacity)
        chosen++;
    return (struct purchase){ports->speeds[chosen], ceil(capacity / ports->speeds[chosen])};
}

/* Only whole powers of ten are exact, so small steps divide by one. */
double round_up_to_digits(double value, int digits) {
    static const double NOISE = 1e-14;
    if (!isnormal(value))
        return value;
    double power = floor(log10(value)) + 1 - digits;
    double scale = pow(10, fabs(power)), least = value * (1 - NOISE);
    if (isinf(scale))
        return value;
    return power < 0 ? ceil(least * scale) / scale : ceil(least / scale) * scale;
}

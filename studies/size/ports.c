#include "studies/size/ports.h"

#include "support/order.h"
#include "support/units/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Returns NULL, or what is wrong. The text loses its price. */
static const char *parse_port(char *text, struct port *port) {
    char *sign = strchr(text, '=');
    port->price = NAN;
    if (sign) {
        *sign = '\0';
        if (parse_quantity(sign + 1, QUANTITY_NUMBER, &port->price) ||
            !(port->price > 0 && port->price < 1e100))
            return "a price must be a plain number above 0, as in 100G=1,400G=3";
    }
    const char *problem = parse_quantity(text, QUANTITY_RATE, &port->speed);
    if (!problem && (port->speed <= 0 || isinf(port->speed)))
        problem = "a speed must be finite and above 0";
    return problem;
}

static int slowest_first(const void *left, const void *right) {
    const struct port *a = left, *b = right;
    return a->speed != b->speed ? order_of(a->speed, b->speed) : order_of(a->price, b->price);
}

bool parse_ports(buftail_context *ctx, struct arena *arena, const char *list, struct ports *ports) {
    *ports = (struct ports){0};
    if (list && !ARENA_ARRAY(ctx, arena, ports->items, strlen(list) + 1))
        return false;
    for (const char *next = list; next;) {
        size_t length = strcspn(next, ",");
        char *text = arena_text(ctx, arena, next, length);
        if (!text)
            return false;
        struct port *port = &ports->items[ports->count++];
        const char *problem = parse_port(text, port);
        ports->priced = !isnan(ports->items[0].price);
        if (!problem && ports->priced == (bool)isnan(port->price))
            problem = "give every speed a price, or none";
        if (problem)
            return fail(ctx, BUFTAIL_BAD_USAGE, "--ports '%s': '%s': %s", list, text, problem);
        next = next[length] ? next + length + 1 : NULL;
    }
    if (list)
        qsort(ports->items, (size_t)ports->count, sizeof *ports->items, slowest_first);
    return true;
}

static struct purchase enough_of(struct port port, double capacity) {
    return purchase_of(port, ceil(capacity / port.speed));
}

/* Three ports at 0.1 must tie with one at 0.3. */
static bool is_better_buy(struct purchase a, struct purchase b) {
    bool tie = fabs(a.price - b.price) <= PRICE_TOLERANCE * b.price;
    return tie ? a.count < b.count : a.price < b.price;
}

struct purchase choose_ports(const struct ports *ports, double capacity) {
    struct purchase best = enough_of(ports->items[0], capacity);
    for (int i = 1; i < ports->count; i++) {
        struct purchase other = enough_of(ports->items[i], capacity);
        if (ports->priced ? is_better_buy(other, best) : best.speed < capacity)
            best = other;
    }
    return best;
}

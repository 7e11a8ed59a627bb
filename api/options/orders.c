#include "api/options/orders.h"

#include "api/options.h"

#include <string.h>

/* The last amount holds for all later years. */
static bool read_yearly_budgets(buftail_context *ctx, struct arena *arena,
                                struct order_request *request) {
    const char *list = option_text(ctx, "yearly-budget"), *next = list;
    int years = (request->calendar.months + 11) / 12;
    double amount = NAN;
    for (int year = 0; year < MOST_YEARS; year++) {
        if (next && year < years) {
            size_t length = strcspn(next, ",");
            const char *text = arena_text(ctx, arena, next, length);
            if (!text || parse_quantity(text, QUANTITY_NUMBER, &amount) || !(amount >= 0) ||
                (text[0] == '0' && is_digit(text[1])))
                return fail(
                    ctx, BUFTAIL_BAD_USAGE,
                    "--yearly-budget '%s': give a plain amount, or one for each year, as in "
                    "40000,25000; commas separate years and not thousands",
                    list);
            next = next[length] ? next + length + 1 : NULL;
        }
        request->yearly_budgets[year] = amount;
    }
    return !next || fail(ctx, BUFTAIL_BAD_USAGE,
                         "--yearly-budget '%s' has more amounts than the horizon has years", list);
}

bool read_order_request(buftail_context *ctx, struct arena *arena, struct order_request *request) {
    if (!request->size.ports.priced)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "a plan over a horizon needs the ports that can be bought and their prices, as "
                    "in --ports 100G=4000,400G=11000");
    if (option_given(ctx, "over-all-states"))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--horizon does not take --over-all-states; --under-failures plans for any one "
                    "failure");
    request->growth = option_given(ctx, "growth") ? option_text(ctx, "growth") : "trend";
    return read_calendar(ctx, option_text(ctx, "horizon"), option_text(ctx, "start"),
                         option_text(ctx, "lead-time"), &request->calendar) &&
           read_yearly_budgets(ctx, arena, request);
}

bool refuse_order_options(buftail_context *ctx) {
    static const char *const names[] = {"start", "lead-time", "yearly-budget"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (option_given(ctx, names[i]))
            return fail(
                ctx, BUFTAIL_BAD_USAGE,
                "--%s belongs to a plan of orders; also give its length, as in --horizon 3y",
                names[i]);
    return true;
}

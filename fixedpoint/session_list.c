#include "fixedpoint/session_list.h"

bool session_list_add(buftail_context *ctx, struct session_list *list, int flow, int64_t count) {
    int place = 0;
    while (place < list->count && list->items[place].flow != flow)
        place++;
    if (place == list->count) {
        if (!RESERVE(ctx, list->items, list->room, list->count + 1))
            return false;
        list->items[list->count++] = (struct long_sessions){flow, 0};
    }
    list->items[place].count += count;
    if (list->items[place].count == 0)
        list->items[place] = list->items[--list->count];
    return true;
}

double session_list_count(const struct session_list *list, int flow) {
    for (int i = 0; i < list->count; i++)
        if (list->items[i].flow == flow)
            return (double)list->items[i].count;
    return 0;
}

bool session_list_copy(buftail_context *ctx, struct session_list *list,
                       const struct session_list *from) {
    if (!RESERVE(ctx, list->items, list->room, from->count))
        return false;
    for (int i = 0; i < from->count; i++)
        list->items[i] = from->items[i];
    list->count = from->count;
    return true;
}

double session_list_cost(const struct network *network, const struct session_list *list) {
    double cost = 0;
    for (int i = 0; i < list->count; i++)
        cost += (double)list->items[i].count * flow_class(network, list->items[i].flow)->beta;
    return cost;
}

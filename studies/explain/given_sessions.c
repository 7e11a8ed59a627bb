#include "studies/explain/given_sessions.h"

#include "support/words.h"
#include "topology/class_paths.h"

#include <stdlib.h>
#include <string.h>

struct reader {
    buftail_context *ctx;
    const struct network *network;
    struct session_list *list;
    struct arena arena;
};

static const struct origin ORIGIN = {.file = "--sessions"};

#define refuse(reader, ...) fail_at((reader)->ctx, ORIGIN, __VA_ARGS__)

/* Reads digits between spaces, and returns what follows; NULL if there are no digits. */
static const char *read_whole_number(const char *text, double *number) {
    text = skip_spaces(text);
    if (!is_digit(*text))
        return NULL;
    for (*number = 0; is_digit(*text); text++)
        *number = 10 * *number + (*text - '0');
    return skip_spaces(text);
}

/* A class's own name wins over the reading "class@path". */
static bool find_flow(const struct reader *reader, char *name, int *flow) {
    const struct network *network = reader->network;
    double path = 1;
    char *mark = model_match_class(network->model, name) == NONE ? strrchr(name, '@') : NULL;
    const char *rest = mark ? read_whole_number(mark + 1, &path) : NULL;
    if (rest && !*rest)
        *mark = '\0';
    int traffic = model_find_class(reader->ctx, network->model, name, ORIGIN);
    if (traffic == NONE)
        return false;
    int paths = class_path_count(network, traffic);
    if (path < 1 || path > paths)
        return refuse(reader, "class '%s' has no path %.0f; count from 1 to %d", name, path, paths);
    if (!mark && paths > 1)
        warn_user(reader->ctx, "class '%s' has %d paths; taking the first ('%s@2' is the second)",
                  name, paths, name);
    *flow = class_first_flow(network, traffic) + (int)path - 1;
    return true;
}

static bool add_sessions(struct reader *reader, struct span typed, double count) {
    struct session_list *list = reader->list;
    char *name = arena_text(reader->ctx, &reader->arena, typed.text, typed.length);
    int flow = NONE;
    if (!name || !find_flow(reader, name, &flow))
        return false;
    enum traffic_model model = flow_class(reader->network, flow)->model;
    if (model != TRAFFIC_SESSIONS && model != TRAFFIC_ONOFF)
        return refuse(reader, "class '%s' has no sessions: only its mean load counts", name);
    double most = fmin(flow_session_limit(reader->network, flow), MOST_SESSIONS);
    if (count > most)
        return refuse(reader, "class '%s' can have at most %.0f long sessions, not %.0f", name,
                      most, count);
    for (int i = 0; i < list->count; i++)
        if (list->items[i].flow == flow)
            return refuse(reader, "class '%s' is listed twice; add up its sessions", name);
    if (count == 0)
        return true;
    if (!RESERVE(reader->ctx, list->items, list->room, list->count + 1))
        return false;
    list->items[list->count++] = (struct long_sessions){flow, (int64_t)count};
    return true;
}

/* An item ends at the first "=COUNT" that a comma or the end of the text follows. */
static bool read_item(struct reader *reader, const char **text) {
    const char *item = *text;
    for (const char *sign = strchr(item, '='); sign; sign = strchr(sign + 1, '=')) {
        double count;
        const char *rest = read_whole_number(sign + 1, &count);
        if (rest && (*rest == ',' || *rest == '\0')) {
            *text = skip_spaces(rest + (*rest == ','));
            return add_sessions(reader, span_trim((struct span){item, (size_t)(sign - item)}),
                                count);
        }
    }
    return fail(reader->ctx, BUFTAIL_BAD_USAGE,
                "--sessions '%s': give each class a whole number, as in 'web=3,backup=1'", item);
}

bool read_session_list(buftail_context *ctx, const struct network *network, const char *text,
                       struct session_list *list) {
    struct reader reader = {.ctx = ctx, .network = network, .list = list};
    bool read = true;
    while (read && *text)
        read = read_item(&reader, &text);
    arena_free(&reader.arena);
    return read;
}

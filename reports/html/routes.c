#include "reports/html/routes.h"

#include "reports/parts/sessions.h"
#include "topology/class_paths.h"

enum { MOST_PATHS = 5 }; /* as many as the map has colours for */

static void put_classes(struct json list, const json_t *items, const char *key,
                        const struct network *network) {
    for (size_t i = 0; i < json_array_size(items); i++) {
        const char *name = json_string_value(json_object_get(json_array_get(items, i), key));
        int traffic = name ? model_match_class(network->model, name) : NONE;
        if (traffic == NONE)
            continue;
        struct json object = put_object(list, NULL);
        int count = class_path_count(network, traffic);
        put_text(object, "name", name);
        put_number(object, "load", network->model->classes[traffic].load);
        put_count(object, "path_count", count);
        struct json paths = put_list(object, "paths");
        for (int path = 0; path < count && path < MOST_PATHS; path++)
            put_flow(put_object(paths, NULL), network, class_first_flow(network, traffic) + path);
    }
}

void put_named_classes(struct json parent, const char *key, const json_t *result,
                       const struct network *network) {
    struct json list = put_list(parent, key);
    const json_t *queues = json_object_get(result, "queues");
    put_classes(list, json_object_get(result, "classes"), "name", network);
    for (size_t i = 0; i < json_array_size(queues); i++)
        put_classes(list, json_object_get(json_array_get(queues, i), "causes"), "class", network);
}

#include "topology/service.h"

#include "support/words.h"

/* The order of the service classes in Babiarz, Chan and Baker, "Configuration guidelines for
 * DiffServ service classes". The drop precedences within an AF class share a level. */
static const char *const level_names[LAST_LEVEL + 1] = {
    [1] = "1|ef|va|voice-admit|cs5|cs6|cs7",
    [2] = "2|af41|af42|af43|af4|cs4",
    [3] = "3|af31|af32|af33|af3|cs3",
    [4] = "4|af21|af22|af23|af2|cs2",
    [5] = "5|af11|af12|af13|af1",
    [6] = "6",
    [7] = "7",
    [8] = "8",
    [LAST_LEVEL] = "last|be|df|default|best effort|best-effort|cs0|cs1|le",
};

const char *parse_level(const char *text, int *level) {
    struct span word = span_trim(span_of(text));
    /* A spreadsheet writes whole numbers so in a column that has blanks. */
    if (word.length == 3 && span_is((struct span){word.text + 1, 2}, ".0|,0"))
        word.length = 1;
    for (*level = 1; *level <= LAST_LEVEL; ++*level)
        if (span_is(word, level_names[*level]))
            return NULL;
    return "write a level from 1, which is served first, to 8, or a DSCP by its name, such as EF, "
           "AF41 or BE";
}

struct level_list model_levels(const buftail_model *model) {
    bool used[LAST_LEVEL + 1] = {0};
    for (int c = 0; c < model->class_count; c++)
        used[class_level(&model->classes[c])] = true;
    struct level_list list = {0};
    for (int level = 1; level <= LAST_LEVEL; level++)
        if (used[level]) {
            list.place[level] = list.count;
            list.levels[list.count++] = level;
        }
    return list;
}

const struct traffic_class *first_elastic_class(const buftail_model *model) {
    for (int c = 0; c < model->class_count; c++)
        if (model->classes[c].service.is_elastic)
            return &model->classes[c];
    return NULL;
}

const struct traffic_class *first_preferred_class(const buftail_model *model) {
    const struct traffic_class *first = model->classes;
    for (int c = 1; c < model->class_count; c++)
        if (model->classes[c].service.priority != first->service.priority)
            return class_level(&model->classes[c]) < class_level(first) ? &model->classes[c]
                                                                        : first;
    return NULL;
}

const struct traffic_class *class_beyond_fifo(const buftail_model *model) {
    const struct traffic_class *elastic = first_elastic_class(model);
    return elastic ? elastic : first_preferred_class(model);
}

const char *beyond_fifo_text(const struct traffic_class *traffic) {
    return traffic->service.is_elastic ? "slows down when a link is full" : "has a priority";
}

#include "topology/scenario/class_choice.h"

#include "support/containers/name_list.h"
#include "support/name_pattern.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct span class_profile(const char *name) {
    const char *slash = strrchr(name, '/');
    if (!slash)
        return span_of("");
    struct span profile = span_of(slash + 1);
    const char *mark = strrchr(profile.text, '#');
    if (mark && mark[1] && !mark[1 + strspn(mark + 1, "0123456789")])
        profile.length = (size_t)(mark - profile.text);
    return profile;
}

bool same_profile(struct span a, struct span b) {
    return a.length == b.length && strncasecmp(a.text, b.text, a.length) == 0;
}

typedef bool name_test(const char *subject, const char *name);

static bool takes_all(const char *subject, const char *name) {
    (void)name;
    return !*subject;
}

static bool is_profile(const char *subject, const char *name) {
    return same_profile(class_profile(name), span_of(subject));
}

static bool is_demand(const char *subject, const char *name) {
    const char *slash = strrchr(name, '/');
    return slash && (size_t)(slash - name) == strlen(subject) &&
           strncasecmp(name, subject, strlen(subject)) == 0;
}

static bool fits_pattern(const char *subject, const char *name) {
    return is_name_pattern(subject) && name_matches(subject, name);
}

static int count_passing(const buftail_model *model, name_test *test, const char *subject,
                         int *classes) {
    int count = 0;
    for (int c = 0; c < model->class_count; c++)
        if (test(subject, model->classes[c].name)) {
            if (classes)
                classes[count] = c;
            count++;
        }
    return count;
}

static bool is_name_loosely(const char *subject, const char *name) {
    return strcasecmp(subject, name) == 0;
}

static void list_profiles(const buftail_model *model, struct name_list *list) {
    struct span seen[NAMES_SHOWN] = {0};
    for (int c = 0; c < model->class_count && list->count < NAMES_SHOWN; c++) {
        struct span profile = class_profile(model->classes[c].name);
        bool known = profile.length == 0;
        for (int i = 0; !known && i < list->count; i++)
            known = same_profile(seen[i], profile);
        if (known)
            continue;
        seen[list->count] = profile;
        name_list_add(list, "'%.*s'", (int)profile.length, profile.text);
    }
}

static bool fail_choice(buftail_context *ctx, const buftail_model *model, const char *subject,
                        struct origin where) {
    struct name_list list = {0};
    if (is_name_pattern(subject)) {
        for (int c = 0; c < model->class_count; c++)
            name_list_add(&list, "'%s'", model->classes[c].name);
        return fail_at(ctx, where, "the pattern '%s' matches no class; the traffic has %s", subject,
                       list.count ? name_list_text(&list, "and") : "none");
    }
    list_profiles(model, &list);
    if (list.count > 0 && !strchr(subject, '/'))
        return fail_at(ctx, where,
                       "unknown class or profile '%s'; the profiles are %s, and 'info --all' lists "
                       "the classes",
                       subject, name_list_text(&list, "and"));
    model_find_class(ctx, model, subject, where);
    return false;
}

/* NULL if the subject names nothing. Names that differ only in case must be typed exactly. */
static name_test *find_reading(const buftail_model *model, const char *subject) {
    static name_test *const groups[] = {is_profile, is_demand, fits_pattern};
    if (!*subject)
        return takes_all;
    if (count_passing(model, is_name_loosely, subject, NULL) == 1)
        return is_name_loosely;
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (count_passing(model, groups[i], subject, NULL) > 0)
            return groups[i];
    return NULL;
}

bool choose_classes(buftail_context *ctx, const buftail_model *model, const char *subject,
                    struct origin where, struct class_choice *choice) {
    /* A plan from 'optimize' names thousands of classes, so this case takes no search. */
    int named = model_match_class(model, subject);
    name_test *test = named == NONE ? find_reading(model, subject) : NULL;
    *choice = (struct class_choice){0};
    if (named == NONE && !test)
        return fail_choice(ctx, model, subject, where);
    choice->classes = allocate(ctx, test ? (size_t)model->class_count : 1, sizeof *choice->classes);
    if (choice->classes && test)
        choice->count = count_passing(model, test, subject, choice->classes);
    else if (choice->classes)
        choice->classes[choice->count++] = named;
    return choice->classes != NULL;
}

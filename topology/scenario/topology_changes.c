/* Changes to nodes and links. A name counts before its reading as a pattern. */
#include "support/name_pattern.h"
#include "topology/scenario/editor.h"

#include <math.h>
#include <string.h>

/* A node's own queue, or one direction of a link: 0 is its own, and 1 the way back. */
struct element {
    int node; /* NONE for a link */
    int link, direction;
};

enum { NODES = 1, LINKS = 2, IN_SERVICE = 4 };

typedef void element_editor(struct model_editor *editor, const struct scenario_change *change,
                            struct element element);

static bool has_failed(const buftail_model *model, struct element element) {
    return element.node != NONE ? model->nodes[element.node].failed
                                : model->links[element.link].failed;
}

static bool find_element(const struct model_editor *editor, const struct scenario_change *change,
                         unsigned kinds, struct element *element) {
    const buftail_model *model = editor->model;
    const char *subject = change->subject;
    bool names_link =
        strchr(subject, '>') && model_match_node(model, subject, strlen(subject)) == NONE;
    if (!(kinds & LINKS) || ((kinds & NODES) && !names_link)) {
        *element =
            (struct element){model_find_node(editor->ctx, model, subject, change->origin), NONE, 0};
        return element->node != NONE;
    }
    struct link_name name;
    if (!model_find_link(editor->ctx, model, subject, change->origin, &name))
        return false;
    int link = model_link_at(model, name);
    *element = (struct element){NONE, link, model->links[link].from != name.from};
    if (name.ordinal == 0 && model_count_links(model, name.from, name.to) > 1)
        warn_at(editor->ctx, change->origin,
                "this is only the first of several parallel links; write '%s#1' for it, and "
                "'%s#2' for the next",
                subject, subject);
    return true;
}

static bool edit_named(struct model_editor *editor, const struct scenario_change *change,
                       unsigned kinds, element_editor *edit) {
    struct element element;
    if (!find_element(editor, change, kinds, &element))
        return false;
    if ((kinds & IN_SERVICE) && has_failed(editor->model, element))
        return fail_at(editor->ctx, change->origin,
                       "'%s' is out of service in this scenario, so it cannot be changed",
                       change->subject);
    edit(editor, change, element);
    return true;
}

/* Whether the text is a node, or starts and ends with one as a link's name does. */
static bool is_literal(const buftail_model *model, const char *text) {
    const char *arrow = strchr(text, '>');
    if (!is_name_pattern(text) || model_match_node(model, text, strlen(text)) != NONE)
        return true;
    if (!arrow)
        return false;
    struct span from = span_trim((struct span){text, (size_t)(arrow - text)});
    struct span to = span_trim((struct span){arrow + 1, strcspn(arrow + 1, "#")});
    return model_match_node(model, from.text, from.length) != NONE &&
           model_match_node(model, to.text, to.length) != NONE;
}

/* "spine*>leaf?" has a pattern for each end of a link. "core*" takes nodes, and "*" everything. */
struct element_pattern {
    const char *node, *from, *to; /* each NULL if it takes none */
};

static const char *trimmed_copy(struct model_editor *editor, const char *text, size_t length) {
    struct span span = span_trim((struct span){text, length});
    return arena_text(editor->ctx, &editor->model->arena, span.text, span.length);
}

static struct element_pattern split_pattern(struct model_editor *editor, const char *text) {
    const char *arrow = strchr(text, '>');
    if (!*text || strcmp(text, "*") == 0)
        return (struct element_pattern){"*", "*", "*"};
    if (!arrow)
        return (struct element_pattern){.node = text};
    size_t length = (size_t)(arrow - text) - (arrow > text && arrow[-1] == '-');
    return (struct element_pattern){NULL, trimmed_copy(editor, text, length),
                                    trimmed_copy(editor, arrow + 1, strlen(arrow + 1))};
}

static bool end_matches(const buftail_model *model, const char *pattern, int node) {
    return pattern && (model_match_node(model, pattern, strlen(pattern)) == node ||
                       name_matches(pattern, model->nodes[node].name));
}

/* A pattern changes the queues that there are, and makes no node a queue. */
static int edit_matching_nodes(struct model_editor *editor, const struct scenario_change *change,
                               struct element_pattern pattern, unsigned kinds,
                               element_editor *edit) {
    int count = 0;
    for (int n = 0; (kinds & NODES) && n < editor->model->node_count; n++) {
        const struct node *node = &editor->model->nodes[n];
        if (end_matches(editor->model, pattern.node, n) &&
            (!(kinds & IN_SERVICE) || (!node->failed && isfinite(node->capacity)))) {
            edit(editor, change, (struct element){n, NONE, 0});
            count++;
        }
    }
    return count;
}

static int edit_matching_links(struct model_editor *editor, const struct scenario_change *change,
                               struct element_pattern pattern, unsigned kinds,
                               element_editor *edit) {
    const buftail_model *model = editor->model;
    int count = 0;
    for (int l = 0; (kinds & LINKS) && l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        int ends[2] = {link->from, link->to};
        for (int direction = 0; direction <= !link->directed; direction++)
            if (end_matches(model, pattern.from, ends[direction]) &&
                end_matches(model, pattern.to, ends[1 - direction]) &&
                !((kinds & IN_SERVICE) && link->failed)) {
                edit(editor, change, (struct element){NONE, l, direction});
                count++;
            }
    }
    return count;
}

static bool edit_elements(struct model_editor *editor, const struct scenario_change *change,
                          unsigned kinds, element_editor *edit) {
    if (*change->subject && is_literal(editor->model, change->subject))
        return edit_named(editor, change, kinds, edit);
    struct element_pattern pattern = split_pattern(editor, change->subject);
    int count = edit_matching_nodes(editor, change, pattern, kinds, edit) +
                edit_matching_links(editor, change, pattern, kinds, edit);
    if (count > 0)
        return keep_going(editor->ctx);
    if (!(kinds & LINKS))
        return fail_at(editor->ctx, change->origin, "the pattern '%s' matches no node",
                       change->subject);
    return fail_at(editor->ctx, change->origin,
                   "the pattern '%s' matches no %s; one for links has a part for each end, like "
                   "'spine*>leaf*'",
                   change->subject, kinds & NODES ? "queue" : "link");
}

static void take_out(struct model_editor *editor, const struct scenario_change *change,
                     struct element element) {
    (void)change;
    if (element.node != NONE)
        editor->model->nodes[element.node].failed = true;
    else
        fail_link(editor->model, element.link);
}

bool apply_fail(struct model_editor *editor, const struct scenario_change *change) {
    return edit_elements(editor, change, LINKS, take_out);
}

bool apply_fail_node(struct model_editor *editor, const struct scenario_change *change) {
    return edit_elements(editor, change, NODES, take_out);
}

bool apply_fail_srlg(struct model_editor *editor, const struct scenario_change *change) {
    buftail_model *model = editor->model;
    bool found = false;
    for (int l = 0; l < model->link_count; l++) {
        member_set lost = members_in_risk_group(&model->links[l], change->subject);
        if (lost)
            fail_members(model, l, lost);
        found |= lost != 0;
    }
    return found || fail_at(editor->ctx, change->origin,
                            "no link has '%s' in its attribute 'srlg'; 'failures' lists the groups",
                            change->subject);
}

/* A pattern names a link once from each end, and its members change only once. */
static bool is_first_visit(struct model_editor *editor, const struct scenario_change *change,
                           int link) {
    struct link_edit *edit = &editor->link_edits[first_of_pair(editor->model, link)];
    bool is_first = edit->last_change != change;
    edit->last_change = change;
    return is_first;
}

static void take_member_out(struct model_editor *editor, const struct scenario_change *change,
                            struct element element) {
    const struct link *link = &editor->model->links[element.link];
    if (link->members < 2 && is_literal(editor->model, change->subject))
        fail_at(editor->ctx, change->origin,
                "'%s' is not a bundle; 'fail' takes out the whole link", change->subject);
    else if (link->members > 1 && is_first_visit(editor, change, element.link))
        fail_members(editor->model, element.link, next_member(link));
}

bool apply_fail_member(struct model_editor *editor, const struct scenario_change *change) {
    return edit_elements(editor, change, LINKS | IN_SERVICE, take_member_out) &&
           keep_going(editor->ctx);
}

static void widen_link(struct model_editor *editor, const struct scenario_change *change,
                       int index) {
    struct link *link = &editor->model->links[index];
    int members = link_members(link);
    if (members == MOST_BUNDLE_MEMBERS || !isfinite(link->capacity)) {
        fail_at(editor->ctx, change->origin, "'%s' cannot get another member, as it has %s",
                change->subject,
                members == MOST_BUNDLE_MEMBERS ? "the most that a bundle may have" : "no capacity");
        return;
    }
    link->capacity = member_capacity(link) * (members + 1);
    link->members = members + 1;
    for (int direction = 0; direction < 2; direction++)
        editor->link_edits[index].capacity[direction] *= (members + 1.0) / members;
}

static void add_member(struct model_editor *editor, const struct scenario_change *change,
                       struct element element) {
    int back = link_way_back(editor->model, element.link);
    if (!is_first_visit(editor, change, element.link))
        return;
    widen_link(editor, change, element.link);
    if (back != NONE)
        widen_link(editor, change, back);
}

bool apply_add_member(struct model_editor *editor, const struct scenario_change *change) {
    return edit_elements(editor, change, LINKS | IN_SERVICE, add_member) && keep_going(editor->ctx);
}

static bool check_positive(const struct model_editor *editor,
                           const struct scenario_change *change) {
    return change->number > 0 || fail_at(editor->ctx, change->origin,
                                         "the value '%s' must be above 0; use 'fail' or "
                                         "'fail-node' to take something out",
                                         change->value);
}

static void set_capacity(struct model_editor *editor, const struct scenario_change *change,
                         struct element element) {
    if (element.node != NONE)
        editor->model->nodes[element.node].capacity = change->number;
    else
        editor->link_edits[element.link].capacity[element.direction] = change->number;
}

bool apply_set_capacity(struct model_editor *editor, const struct scenario_change *change) {
    return check_positive(editor, change) &&
           edit_elements(editor, change, NODES | LINKS | IN_SERVICE, set_capacity);
}

static void set_weight(struct model_editor *editor, const struct scenario_change *change,
                       struct element element) {
    editor->link_edits[element.link].weight[element.direction] = change->number;
}

bool apply_set_weight(struct model_editor *editor, const struct scenario_change *change) {
    return check_positive(editor, change) &&
           edit_elements(editor, change, LINKS | IN_SERVICE, set_weight);
}

static void set_buffer(struct model_editor *editor, const struct scenario_change *change,
                       struct element element) {
    if (element.node == NONE) {
        editor->link_edits[element.link].buffer[element.direction] = change->buffer;
        return;
    }
    struct node *node = &editor->model->nodes[element.node];
    node->buffer = change->buffer.amount;
    node->buffer_is_time = change->buffer.is_time;
    node->buffer_is_given = true;
    if (!isfinite(node->capacity))
        warn_at(editor->ctx, change->origin,
                "the node has no capacity, and so no queue to buffer; '%s>*' names its ports",
                node->name);
}

bool apply_set_buffer(struct model_editor *editor, const struct scenario_change *change) {
    return edit_elements(editor, change, NODES | LINKS | IN_SERVICE, set_buffer);
}

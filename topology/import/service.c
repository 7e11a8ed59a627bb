/* What an inventory or an IGP's database says of whether a link or a router carries traffic. */
#include "support/table/columns.h"
#include "topology/import/importer.h"

#include <math.h>
#include <string.h>

#define YES "true|1|yes|y|on|set"

/* An attribute of one of these names, with one of these values. */
struct marking {
    const char *names, *values;
};

static const struct marking idle[] = {
    {"status|state|statusvalue|linkstatus|linkstate|cablestatus|operstatus|operstate|"
     "operationalstatus|adminstatus|adminstate|ifoperstatus|ifadminstatus|lifecycle",
     "planned|planning|proposed|future|ordered|provisioning|staged|inventory|underconstruction|"
     "down|"
     "admindown|administrativelydown|lowerlayerdown|notpresent|notconnect|notconnected|"
     "disconnected|"
     "disabled|errdisabled|shutdown|offline|inactive|failed|outofservice|notinservice|"
     "decommissioning|decommissioned|deprovisioning|retired"},
    {"ifoperstatus|ifadminstatus", "2|6|7|down2"},
    {"enabled|isenabled|active|isactive|inservice", "false|0|no|n"},
    {"disabled|shutdown|planned", YES},
};

static const struct marking drained[] = {
    {"overload|overloaded|overloadbit|isoverloaded|isisoverload|setoverloadbit|maxmetric|"
     "stubrouter|"
     "drained|isdrained|maintenance|inmaintenance",
     YES},
    {"status|state|statusvalue", "drained|overload|overloaded|maintenance"},
};

static bool has_marking(const struct attribute *attribute, const struct marking *markings,
                        size_t count) {
    struct heading_key name = heading_key(attribute->name);
    for (size_t m = 0; m < count; m++)
        if (span_is(span_of(name.text), markings[m].names) &&
            heading_is(attribute->value, markings[m].values))
            return true;
    return false;
}

/* The Topology Zoo's maps are studied with their planned links, as they were published. */
const struct attribute *idle_marking(const struct importer *importer,
                                     const struct attribute *attributes, int count) {
    for (int i = 0; i < count; i++)
        if (has_marking(&attributes[i], idle, COUNT_OF(idle)) &&
            !((importer->is_from_zoo || importer->is_saved_model) &&
              strcmp(attributes[i].name, "LinkStatus") == 0))
            return &attributes[i];
    return NULL;
}

static bool is_drained(const struct node *node) {
    for (int i = 0; i < node->attribute_count; i++)
        if (has_marking(&node->attributes[i], drained, COUNT_OF(drained)))
            return true;
    return false;
}

/* As OSPF's max-metric does, a weight above that of any path keeps transit away while another path
 * is left. The router's own traffic pays it once on each path, and so keeps its routes. */
bool drain_routers(struct importer *importer) {
    buftail_model *model = importer->model;
    struct finding found = {0};
    int *marks;
    if (!ARENA_ARRAY(importer->ctx, &importer->document.arena, marks, model->node_count))
        return false;
    for (int n = 0; n < model->node_count; n++)
        if ((marks[n] = is_drained(&model->nodes[n])) != 0) {
            finding_add(&found, model->nodes[n].origin);
            name_list_add(&found.examples, "'%s'", model->nodes[n].name);
        }
    double all = 1, others = 0, least = INFINITY;
    for (int l = 0; found.count && l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        bool touches = marks[link->from] || marks[link->to];
        double weight = isfinite(link->weight) ? fabs(link->weight) : 0;
        all += weight;
        others += touches ? 0 : weight;
        least = touches ? fmin(least, link->weight) : least;
    }
    if (!found.count || (importer->is_saved_model && least > others))
        return true;
    double penalty = pow(10, ceil(log10(all)));
    for (int l = 0; l < model->link_count; l++)
        model->links[l].weight +=
            penalty * (marks[model->links[l].from] + marks[model->links[l].to]);
    warn_at(importer->ctx, found.first,
            "marked as overloaded or drained: %s. The weights of the links there are raised by %s, "
            "so that transit passes only where no other path is left",
            name_list_text(&found.examples, "and"), format_exact(penalty).text);
    return true;
}

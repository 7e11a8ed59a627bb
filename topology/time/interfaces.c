#define _GNU_SOURCE /* for strcasestr */

#include "topology/time/interfaces.h"

#include "support/table/table.h"
#include "topology/size_limits.h"

#include <stdlib.h>
#include <string.h>

enum { DEVICE, INTERFACE, LINK, COLUMN_COUNT };
enum { KEY_BYTES = 2 * MOST_NAME_BYTES + 2, MOST_INTERFACES = 100000 };

static const struct column_spec kinds[COLUMN_COUNT] = {
    [DEVICE] = {.name = "device",
                .spellings = "device|host|hostname|instance|router|sysname|agenthost|node"},
    [INTERFACE] = {.name = "interface",
                   .spellings = "interface|ifname|port|ifdescr|itemid|item|ifindex"},
    [LINK] = {.name = "link", .spellings = "link|queue"},
};

void interfaces_free(struct interfaces *interfaces) {
    free(interfaces->items);
    name_index_free(&interfaces->index);
    arena_free(&interfaces->arena);
}

static void write_key(char key[KEY_BYTES], struct span device, const char *name) {
    snprintf(key, KEY_BYTES, "%.*s\n%s", (int)device.length, device.text, name);
}

static const struct interface *look_up(const struct interfaces *interfaces, struct span device,
                                       const char *name) {
    char key[KEY_BYTES];
    write_key(key, device, name);
    int found = name_index_find(&interfaces->index, key, strlen(key));
    return found == NONE ? NULL : &interfaces->items[found];
}

/* The first mention of an interface counts. */
static bool add(buftail_context *ctx, struct interfaces *interfaces, const char *device,
                struct span name, struct attachment attachment) {
    if (interfaces->count == MOST_INTERFACES)
        return fail_too_many(ctx, (struct origin){0}, MOST_INTERFACES, "interfaces");
    char key[KEY_BYTES];
    struct interface added = {arena_format(ctx, &interfaces->arena, "%s", device),
                              arena_text(ctx, &interfaces->arena, name.text, name.length),
                              attachment};
    if (!added.device || !added.name ||
        !RESERVE(ctx, interfaces->items, interfaces->room, interfaces->count + 1))
        return false;
    write_key(key, span_of(device), added.name);
    const char *kept = arena_format(ctx, &interfaces->arena, "%s", key);
    int *place = kept ? name_index_place(ctx, &interfaces->index, kept) : NULL;
    if (place && *place == NONE) {
        *place = added.attachment.interface = (int)interfaces->count;
        interfaces->items[interfaces->count++] = added;
    }
    return place != NULL;
}

/* The members of a bundle are on one device. Two devices are more often the two ends of a link. */
static bool warn_of_two_devices(struct table *table, struct interfaces *interfaces,
                                const char *device, struct attachment on) {
    const char *key = arena_format(table->ctx, &interfaces->arena, "%d>%d#%d", on.link.from,
                                   on.link.to, on.link.ordinal);
    int *first = key ? name_index_place(table->ctx, &interfaces->index, key) : NULL;
    if (!first)
        return false;
    if (*first == NONE)
        *first = (int)interfaces->count;
    else if (on.link.to != NONE &&
             (!*device || strcmp(interfaces->items[*first].device, device) != 0))
        warn_at(table->ctx, table->row.where,
                "this interface and '%.200s' are at the same end of one link, so their readings "
                "add up; if it is at the other end, write its link the other way round, or give "
                "its node as the device",
                interfaces->items[*first].name);
    return true;
}

static bool add_row(const buftail_model *model, struct table *table,
                    const struct table_column *columns, struct interfaces *interfaces) {
    const char *device = table_text(table, &columns[DEVICE]);
    const char *name = table_text(table, &columns[INTERFACE]);
    const char *link = table_text(table, &columns[LINK]);
    struct attachment on;
    if (!*link)
        return true;
    if (!*name)
        return table_refuse(table, &columns[INTERFACE], "name the interface that is on this link");
    if (!find_attachment(table->ctx, model, link, table->row.where, &on))
        return false;
    if (on.link.to != NONE && on.link.to == model_match_node(model, device, strlen(device)))
        on =
            (struct attachment){.link = {on.link.to, on.link.from, on.link.ordinal}, .way = WAY_IN};
    const struct interface *known = look_up(interfaces, span_of(device), name);
    if (known && memcmp(&known->attachment.link, &on.link, sizeof on.link) != 0)
        return table_refuse(table, &columns[INTERFACE],
                            "an earlier row puts it on another link; keep one row for each "
                            "interface, with the link that leaves its device");
    return known || (warn_of_two_devices(table, interfaces, device, on) &&
                     add(table->ctx, interfaces, device, span_of(name), on));
}

static bool read_table(buftail_context *ctx, const buftail_model *model,
                       const struct history_request *request, struct interfaces *interfaces) {
    static const struct column_set set = {kinds, COLUMN_COUNT, EVERY_OTHER_COLUMN};
    struct table_column columns[COLUMN_COUNT];
    struct table *table = table_open_file(ctx, request->interfaces_path, &request->tables,
                                          TABLE_MEBIBYTES, &set, columns);
    if (table && (columns[INTERFACE].index == NO_COLUMN || columns[LINK].index == NO_COLUMN))
        fail_at(ctx, table->header.where, "expected the columns device, interface and link");
    while (table && keep_going(ctx) && table_next(table))
        add_row(model, table, columns, interfaces);
    table_close(table);
    return keep_going(ctx);
}

/* 0 for the interface at a link's source, 1 for that at its target, and else -1. */
static int end_named(const struct attribute *attribute) {
    return span_rank(span_of(heading_key(attribute->name).text), "sourceinterface|targetinterface");
}

static const char *names_at_node(buftail_context *ctx, struct arena *arena,
                                 struct link *const *rows, int count, int node) {
    const char *names = "";
    for (int m = 0; m < count; m++)
        for (int a = 0; names && a < rows[m]->attribute_count; a++)
            if (end_named(&rows[m]->attributes[a]) == (rows[m]->from != node))
                names = arena_format(ctx, arena, "%s%s%s", names, *names ? "," : "",
                                     rows[m]->attributes[a].value);
    return names;
}

bool join_member_interfaces(buftail_context *ctx, struct arena *arena, struct link *const *rows,
                            int count) {
    struct link *bundle = rows[0];
    struct attribute *joined;
    if (!ARENA_ARRAY(ctx, arena, joined, bundle->attribute_count + 2))
        return false;
    int used = 0;
    for (int a = 0; a < bundle->attribute_count; a++)
        if (end_named(&bundle->attributes[a]) < 0)
            joined[used++] = bundle->attributes[a];
    for (int end = 0; end < 2; end++) {
        const char *names = names_at_node(ctx, arena, rows, count, end ? bundle->to : bundle->from);
        if (names && *names)
            joined[used++] =
                (struct attribute){end ? "target_interface" : "source_interface", "string", names};
    }
    bundle->attributes = joined;
    bundle->attribute_count = used;
    return keep_going(ctx);
}

/* The members of a bundle may be listed with commas. */
static bool add_link_end(buftail_context *ctx, const buftail_model *model, struct link_name link,
                         const char *names, struct interfaces *interfaces) {
    for (const char *name = names; *name; name += strspn(name, ",;")) {
        size_t length = strcspn(name, ",;");
        if (!add(ctx, interfaces, model->nodes[link.from].name,
                 span_trim((struct span){name, length}), (struct attachment){.link = link}))
            return false;
        name += length;
    }
    return true;
}

static bool add_link(buftail_context *ctx, const buftail_model *model, int l,
                     struct interfaces *interfaces) {
    const struct link *link = &model->links[l];
    for (int a = 0; a < link->attribute_count; a++) {
        const struct attribute *attribute = &link->attributes[a];
        int end = end_named(attribute);
        if (end < 0)
            continue;
        struct link_name name = {end ? link->to : link->from, end ? link->from : link->to,
                                 link_ordinal(model, l, link->directed ? 0 : end)};
        if (!add_link_end(ctx, model, name, attribute->value, interfaces))
            return false;
    }
    return true;
}

bool interfaces_read(buftail_context *ctx, const buftail_model *model,
                     const struct history_request *request, struct interfaces *interfaces) {
    interfaces->index.ignores_case = true;
    if (request->interfaces_path && !read_table(ctx, model, request, interfaces))
        return false;
    for (int l = 0; l < model->link_count; l++)
        if (!add_link(ctx, model, l, interfaces))
            return false;
    return true;
}

/* A device may come with a port or a domain, as in "r1.example.net:161". */
static const struct interface *look_up_device(const struct interfaces *interfaces,
                                              const char *device, const char *name) {
    size_t lengths[] = {strlen(device), strcspn(device, ":"), strcspn(device, ".:"), 0};
    const struct interface *found = NULL;
    for (size_t i = 0; i < COUNT_OF(lengths) && !found; i++)
        found = look_up(interfaces, (struct span){device, lengths[i]}, name);
    return found;
}

static bool continues_name(const char *rest) {
    return is_letter(*rest) || is_digit(*rest) ||
           (*rest && strchr("/.:-", *rest) && is_digit(rest[1]));
}

/* "et-0/0/1" stands in "r1 et-0/0/1 out", but not in "et-0/0/10" or "et-0/0/1.100". */
static bool stands_in(const struct labels *labels, const char *name) {
    for (int i = 0; i < labels->count; i++) {
        const char *text = labels->items[i].text;
        for (const char *at = strcasestr(text, name); at && *at; at = strcasestr(at + 1, name))
            if ((at == text || !(is_letter(at[-1]) || is_digit(at[-1]) || at[-1] == '/')) &&
                !continues_name(at + strlen(name)))
                return true;
    }
    return false;
}

/* Legends are free text. The longest names that stand in one win. */
static const struct interface *search_text(const struct interfaces *interfaces,
                                           const struct labels *labels) {
    const struct interface *best = NULL;
    size_t longest = 0;
    for (size_t i = 0; i < interfaces->count; i++) {
        const struct interface *item = &interfaces->items[i];
        size_t length = strlen(item->name) + strlen(item->device);
        if (length > longest && stands_in(labels, item->name) &&
            (!*item->device || stands_in(labels, item->device))) {
            best = item;
            longest = length;
        }
    }
    return best;
}

/* Exporters disagree on the roles: node_exporter calls an interface "device". So any two labels may
 * be the pair. Zabbix's history names no device, and there the item alone decides. */
const struct interface *interfaces_match(const struct interfaces *interfaces,
                                         const struct labels *labels) {
    for (int n = 0; n < labels->count; n++)
        for (int d = 0; d < labels->count; d++) {
            const struct interface *found =
                look_up_device(interfaces, labels->items[d].text, labels->items[n].text);
            if (found)
                return found;
        }
    const char *name = labels_find(labels, LABEL_INTERFACE);
    if (!name)
        return search_text(interfaces, labels);
    if (labels_find(labels, LABEL_DEVICE) || labels_find(labels, LABEL_SOURCE))
        return NULL;
    const struct interface *only = NULL;
    int matches = 0;
    for (size_t i = 0; i < interfaces->count; i++)
        if (strcmp(interfaces->items[i].name, name) == 0) {
            only = &interfaces->items[i];
            matches++;
        }
    return matches == 1 ? only : NULL;
}

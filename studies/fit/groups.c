#include "studies/fit/groups.h"

#include "formulas/fit/tail.h"
#include "support/input.h"
#include "topology/records/flow_file.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_GROUPS = 1000000, MOST_ADDRESS_PAIRS = 10000 };

struct grouping {
    buftail_context *ctx;
    struct record_groups *groups;
    enum grouping_choice choice;
    bool by_class, by_pair;
    bool may_pool; /* the pairs are addresses, and nobody asked for them */
    char *key;
    size_t key_room;
};

static bool choose_grouping(struct grouping *grouping, const struct flow_record *first) {
    enum grouping_choice choice = grouping->choice;
    bool has_class = first->class_name, has_pair = first->source && first->target;
    if (choice == GROUP_AUTO) {
        bool addresses = has_pair && is_address(first->source);
        grouping->by_class = has_class;
        grouping->by_pair = has_pair && !(addresses && has_class);
        grouping->may_pool = addresses && !has_class;
        return true;
    }
    grouping->by_class = choice == GROUP_BY_CLASS;
    grouping->by_pair = choice == GROUP_BY_PAIR;
    if ((grouping->by_class && !has_class) || (grouping->by_pair && !has_pair))
        return fail(grouping->ctx, BUFTAIL_BAD_USAGE, "--group-by '%s': %s has no %s",
                    grouping->by_class ? "class" : "pair", first->where.file,
                    grouping->by_class ? "column 'class'; name another with --class-column"
                                       : "columns 'source' and 'target'");
    return true;
}

/* "class\nsource\ntarget", with the parts that are in use. */
static bool build_key(struct grouping *grouping, const struct flow_record *record) {
    const char *parts[] = {grouping->by_class ? record->class_name : "",
                           grouping->by_pair ? record->source : "",
                           grouping->by_pair ? record->target : ""};
    size_t used = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        size_t length = strlen(parts[i]);
        if (!RESERVE(grouping->ctx, grouping->key, grouping->key_room, used + length + 1))
            return false;
        memcpy(grouping->key + used, parts[i], length);
        used += length;
        grouping->key[used++] = i + 1 < COUNT_OF(parts) ? '\n' : '\0';
    }
    return true;
}

static bool name_group(const struct grouping *grouping, const struct flow_record *record,
                       struct record_group *group) {
    buftail_context *ctx = grouping->ctx;
    struct arena *names = grouping->groups->names;
    const char *name = "all";
    if (grouping->by_class)
        name = *record->class_name ? record->class_name : "unnamed";
    if (grouping->by_pair) {
        group->class_name =
            grouping->by_class ? arena_format(ctx, names, "%s", record->class_name) : "";
        group->source = arena_text(ctx, names, record->source, strlen(record->source));
        group->target = arena_text(ctx, names, record->target, strlen(record->target));
        group->name = arena_format(ctx, names, "%s to %s%s%s", record->source, record->target,
                                   grouping->by_class ? "/" : "", grouping->by_class ? name : "");
    } else {
        group->name = arena_text(ctx, names, name, strlen(name));
    }
    return keep_going(ctx);
}

static struct record_group *find_group(struct grouping *grouping,
                                       const struct flow_record *record) {
    buftail_context *ctx = grouping->ctx;
    struct record_groups *all = grouping->groups;
    if (!build_key(grouping, record))
        return NULL;
    size_t length = strlen(grouping->key);
    int found = name_index_find(&all->index, grouping->key, length);
    if (found != NONE)
        return &all->groups[found];
    if (all->count == MOST_GROUPS) {
        fail_at(ctx, record->where,
                "the records make more than %d classes; give --group-by class or none",
                MOST_GROUPS);
        return NULL;
    }
    struct record_group group = {.name = NULL};
    const char *key = arena_text(ctx, all->names, grouping->key, length);
    int *place = key ? name_index_place(ctx, &all->index, key) : NULL;
    if (!place || !name_group(grouping, record, &group) ||
        !RESERVE(ctx, all->groups, all->room, all->count + 1))
        return NULL;
    *place = (int)all->count;
    all->groups[all->count] = group;
    return &all->groups[all->count++];
}

/* Details are kept only from the first record that has any. */
static bool append_flow(buftail_context *ctx, struct flow_list *flows,
                        const struct flow_record *record, size_t group) {
    const struct flow_detail *detail = &record->detail;
    if (!RESERVE(ctx, flows->items, flows->room, flows->count + 1))
        return false;
    if (flows->details || detail->hosts || detail->exporter || detail->reverse_bits > 0 ||
        detail->sampling > 0) {
        bool is_first = !flows->details;
        if (!RESERVE(ctx, flows->details, flows->detail_room, flows->count + 1))
            return false;
        if (is_first)
            memset(flows->details, 0, flows->count * sizeof *flows->details);
        flows->details[flows->count] = *detail;
    }
    flows->items[flows->count++] =
        (struct observed_flow){record->start, record->duration, record->bits,
                               (uint32_t)record->where.line, (uint32_t)group};
    return true;
}

static void count_transport(struct record_group *group, enum transport transport, double bits) {
    group->elastic_bits += transport == TRANSPORT_ELASTIC ? bits : 0;
    group->fixed_bits += transport == TRANSPORT_FIXED_RATE ? bits : 0;
}

static bool add_record(struct grouping *grouping, const struct flow_record *record) {
    struct record_groups *all = grouping->groups;
    if (grouping->by_pair && (!*record->source || !*record->target)) {
        skip_record(&all->skips, SKIP_UNREADABLE, record->where,
                    "this record has no source or no target; fill it in, or give --group-by none");
        return true;
    }
    struct record_group *group = grouping->by_class || grouping->by_pair || !all->count
                                     ? find_group(grouping, record)
                                     : all->groups;
    if (group)
        count_transport(group, record->transport, record->bits);
    return group && append_flow(grouping->ctx, &all->flows, record, (size_t)(group - all->groups));
}

/* Pairs of hosts are seldom classes: they are too many, and each has too few records. */
static void pool_pairs(struct grouping *grouping) {
    struct record_groups *all = grouping->groups;
    warn_at(grouping->ctx, (struct origin){.file = all->flows.file},
            "the records come from many pairs of addresses, and are fitted as one class; give "
            "--group-by pair to keep the pairs apart, or --class-column NAME");
    grouping->by_pair = grouping->may_pool = false;
    struct record_group pooled = {.name = "all"};
    for (size_t g = 0; g < all->count; g++) {
        pooled.elastic_bits += all->groups[g].elastic_bits;
        pooled.fixed_bits += all->groups[g].fixed_bits;
    }
    all->groups[0] = pooled;
    all->count = 1;
    for (size_t i = 0; i < all->flows.count; i++)
        all->flows.items[i].group = 0;
}

static bool gather(struct grouping *grouping, struct flow_file *file) {
    struct record_groups *all = grouping->groups;
    struct flow_record record;
    for (bool first = true; flow_file_next(file, &record); first = false) {
        if ((first && !choose_grouping(grouping, &record)) || !add_record(grouping, &record))
            return false;
        if (grouping->may_pool && all->count > MOST_ADDRESS_PAIRS)
            pool_pairs(grouping);
    }
    if (!keep_going(grouping->ctx))
        return false;
    if (grouping->may_pool && all->count > 1 && all->flows.count <= all->count * FEWEST_TAIL_FLOWS)
        pool_pairs(grouping);
    all->by_class = grouping->by_class;
    all->by_pair = grouping->by_pair;
    all->findings = flow_file_findings(file);
    for (size_t i = 0; i < all->flows.count; i++) {
        all->flows.items[i].start *= all->findings.start_scale;
        all->flows.items[i].duration *= all->findings.duration_scale;
        if (all->flows.details)
            flow_file_correct(file, &all->flows.items[i].bits, &all->flows.details[i]);
    }
    return true;
}

bool read_record_groups(buftail_context *ctx, const char *path, const struct fit_request *request,
                        struct arena *names, struct record_groups *groups) {
    *groups = (struct record_groups){
        .names = names, .index.ignores_case = true, .flows.file = input_name(path)};
    struct grouping grouping = {.ctx = ctx, .groups = groups, .choice = request->grouping};
    struct flow_file *file = flow_file_open(ctx, path, &request->records, &groups->skips);
    bool done = file && gather(&grouping, file);
    flow_file_close(file);
    free(grouping.key);
    return done;
}

bool split_directions(buftail_context *ctx, struct record_groups *groups) {
    struct flow_list *flows = &groups->flows;
    struct grouping grouping = {ctx, groups, .by_class = groups->by_class, .by_pair = true};
    size_t count = groups->by_pair && flows->details ? flows->count : 0;
    for (size_t i = 0; i < count; i++) {
        struct observed_flow *flow = &flows->items[i];
        const struct record_group *forward = &groups->groups[flow->group];
        struct flow_record back = {forward->class_name,
                                   forward->target,
                                   forward->source,
                                   flow->start,
                                   flow->duration,
                                   flows->details[i].reverse_bits,
                                   .where = flow_origin(flows, i),
                                   .transport = group_transport(forward)};
        if (!(back.bits > 0))
            continue;
        flow->bits -= back.bits;
        if (flow->bits <= 0)
            strike_out(flow);
        struct record_group *group = find_group(&grouping, &back);
        if (group)
            count_transport(group, back.transport, back.bits);
        if (!group || !append_flow(ctx, flows, &back, (size_t)(group - groups->groups)))
            break;
    }
    free(grouping.key);
    remove_struck_out(flows);
    return keep_going(ctx);
}

void record_groups_free(struct record_groups *groups) {
    free(groups->flows.items);
    free(groups->flows.details);
    free(groups->groups);
    name_index_free(&groups->index);
}

/* A table with a link in each row. Its nodes are the ends of its links. */
#include "support/spelling.h"
#include "support/table/marks.h"
#include "support/table/table.h"
#include "support/unicode.h"
#include "topology/formats/readers.h"

#include <math.h>
#include <string.h>

enum { SOURCE, TARGET, CAPACITY, WEIGHT, BUFFER, DIRECTED, KIND_COUNT };

static const struct column_spec usual_kinds[KIND_COUNT] = {
    [SOURCE] = {"source", .spellings = "source|src|from|sourcenode|srcnode|fromnode|origin|nodea|"
                                       "node1|aend|anode|sitea|routera|devicea|localnode|a|u"},
    [TARGET] =
        {"target",
         .spellings =
             "target|dst|to|destination|dest|targetnode|dstnode|tonode|destinationnode|nodeb|nodez|"
             "node2|bend|zend|bnode|znode|siteb|sitez|routerb|deviceb|remotenode|b|z|v"},
    [CAPACITY] = {"capacity",
                  .spellings = "capacity|linkcapacity|bandwidth|bw|speed|linkspeed|ifspeed",
                  .numeric = true, .quantity = QUANTITY_RATE},
    [WEIGHT] = {"weight", .spellings = "weight|cost", .numeric = true},
    [BUFFER] = {"buffer", .spellings = "buffer|buffersize", .numeric = true,
                .quantity = QUANTITY_SIZE},
    [DIRECTED] = {"directed", .spellings = "directed"},
};

struct link_table {
    struct table *table;
    struct document *document;
    struct column_spec kinds[KIND_COUNT];
    struct heading_key chosen[KIND_COUNT]; /* the spellings of columns that options name */
    struct table_column columns[KIND_COUNT];
    struct name_index nodes;
};

/* "A,B" may as well be the first link of a table without a header, unless more headings follow. */
static int score_header(const void *set, const struct row *row) {
    size_t lengths[KIND_COUNT] = {0};
    for (int i = 0; i < row->count; i++) {
        int kind = heading_kind(set, row_cell(row, i), NULL);
        if (kind != NO_COLUMN)
            lengths[kind] = strlen(row_cell(row, i));
    }
    if (!lengths[SOURCE] || !lengths[TARGET])
        return 0;
    /* A header set apart by spaces needs three points, unlike a title with "from" and "to". */
    int first = row_next_filled(row, 0);
    bool starts_with_ends = heading_kind(set, row_cell(row, first), NULL) +
                                heading_kind(set, row_cell(row, first + 1), NULL) ==
                            SOURCE + TARGET;
    return lengths[SOURCE] > 1 ? count_known_columns(set, row) + starts_with_ends
                               : lengths[CAPACITY] || lengths[WEIGHT];
}

/* The importer will look for the attribute by the option's very text. */
static void choose_column(struct link_table *links, int kind, const char *name) {
    if (!name)
        return;
    char words[LONGEST_KEY + 1];
    snprintf(words, sizeof words, "%.*s", (int)strcspn(name, "(["), name);
    links->chosen[kind] = heading_key(words);
    links->kinds[kind].name = name;
    links->kinds[kind].spellings = links->chosen[kind].text;
}

/* A unit of time in the heading, or in a row of units, makes the buffers times. */
static bool choose_buffer_quantity(struct link_table *links) {
    struct table *table = links->table;
    bool has_row = table_peek(table);
    for (int i = 0; i < table->width; i++) {
        const char *heading = row_cell(&table->header, i);
        struct unit unit;
        if (strncmp(heading_key(heading).text, "buffer", strlen("buffer")) == 0 &&
            (heading_unit(heading, QUANTITY_TIME, &unit) ||
             (has_row && !strpbrk(row_cell(&table->row, i), "0123456789") &&
              heading_unit(row_cell(&table->row, i), QUANTITY_TIME, &unit))))
            links->kinds[BUFFER].quantity = QUANTITY_TIME;
    }
    return keep_going(table->ctx);
}

static bool check_not_traffic(const struct link_table *links) {
    const struct table *table = links->table;
    bool load = false, sessions = false, sized = links->columns[CAPACITY].index != NO_COLUMN;
    for (int i = 0; i < table->width; i++) {
        load = load || heading_is(row_cell(&table->header, i), "load|demand|arrivals|bytes");
        sessions = sessions || heading_is(row_cell(&table->header, i), "beta|alpha|duration");
    }
    return !load || (sized && !sessions) ||
           fail_at(table->ctx, table->header.where,
                   "this is a table of traffic, not of links; name the network first, and give "
                   "this file to --traffic");
}

static void warn_of_unread_speeds(const struct table *table) {
    for (int i = 0; i < table->width; i++) {
        struct heading_key key = heading_key(row_cell(&table->header, i));
        if (strstr(key.text, "capacity") || strstr(key.text, "bandwidth") ||
            strstr(key.text, "speed")) {
            warn_at(table->ctx, table->header.where,
                    "the column '%.200s' is not read as the capacity; head it 'capacity', or name "
                    "it with --capacity-attr",
                    row_cell(&table->header, i));
            return;
        }
    }
}

/* Takes the number out of the spreadsheet's form. It keeps its unit, so that no option rescales it.
 */
static bool add_number(struct link_table *links, int kind) {
    static const char *const base_units[] = {[QUANTITY_NUMBER] = "",
                                             [QUANTITY_RATE] = " bit/s",
                                             [QUANTITY_SIZE] = "",
                                             [QUANTITY_TIME] = " s"};
    struct table_column column = links->columns[kind];
    struct column_spec spec = *column.kind;
    char room[LONGEST_NARROWED];
    const char *text = narrowed(table_text(links->table, &column), room);
    struct span own_unit = span_trim(span_of(scan_marks(text).end));
    if (kind == BUFFER && own_unit.length) {
        spec.quantity =
            parse_unit(own_unit, QUANTITY_TIME, &column.unit) ? QUANTITY_SIZE : QUANTITY_TIME;
        column.unit = BASE_UNIT;
        column.kind = &spec;
    }
    double number = NAN;
    if (!is_not_a_number(text) && !table_number(links->table, &column, &number))
        return false;
    bool is_plain = kind == CAPACITY && !own_unit.length && !column.has_unit;
    char exact[sizeof(struct short_text) + 8];
    snprintf(exact, sizeof exact, "%s%s", format_exact(number).text,
             is_plain || isinf(number) ? "" : base_units[spec.quantity]);
    return isnan(number) || document_add_value(links->document, spec.name, DATUM_DOUBLE, exact,
                                               (int)links->table->row.where.line);
}

static bool is_bound(const struct link_table *links, int index) {
    for (int kind = 0; kind < KIND_COUNT; kind++)
        if (links->columns[kind].index == index)
            return true;
    return false;
}

/* Gephi's column "Type" says Directed or Undirected. */
static bool add_other_cells(struct link_table *links, const char **direction) {
    const struct table *table = links->table;
    for (int i = 0; i < table->width; i++) {
        const char *heading = row_cell(&table->header, i), *text = row_cell(&table->row, i);
        if (!*heading || is_bound(links, i))
            continue;
        if (span_is(span_of(text), "directed|undirected") && heading_is(heading, "type|direction"))
            *direction = text;
        else if (!document_add_value(links->document, heading, DATUM_DOUBLE, text,
                                     (int)table->row.where.line))
            return false;
    }
    return true;
}

static int find_or_add_node(struct link_table *links, int kind) {
    struct document *document = links->document;
    const char *name = table_text(links->table, &links->columns[kind]);
    int node = name_index_find(&links->nodes, name, strlen(name));
    if (node != NONE)
        return node;
    int line = (int)links->table->row.where.line;
    if (!document_id(document, name, links->kinds[kind].name, "link", line) ||
        !document_add_node(document, name, line))
        return NONE;
    node = document->nodes.count - 1;
    int *place = name_index_place(links->table->ctx, &links->nodes, document->nodes.items[node].id);
    return place ? *place = node : NONE;
}

static bool add_row(struct link_table *links) {
    struct table *table = links->table;
    struct document *document = links->document;
    if (!*table_text(table, &links->columns[TARGET]) &&
        is_total_label(row_cell(&table->row, row_next_filled(&table->row, 0)))) {
        warn_at(table->ctx, table->row.where, "skipped this line of totals");
        return true;
    }
    int from = find_or_add_node(links, SOURCE), to = find_or_add_node(links, TARGET);
    const char *direction = table_text(table, &links->columns[DIRECTED]);
    if (from == NONE || to == NONE || !add_number(links, CAPACITY) || !add_number(links, WEIGHT) ||
        !add_number(links, BUFFER) || !add_other_cells(links, &direction))
        return false;
    bool directed = span_is(span_of(direction), "true|1|yes|directed");
    if (!directed && !span_is(span_of(direction), "|false|0|no|undirected"))
        return table_refuse(table, &links->columns[DIRECTED], "write true or false");
    if (*direction)
        document->directions = DIRECTIONS_STATED;
    return document_add_edge(document, document->nodes.items[from].id, document->nodes.items[to].id,
                             directed, (int)table->row.where.line);
}

static void warn_of_lookalikes(const struct link_table *links) {
    const struct element_list *nodes = &links->document->nodes;
    struct name_index seen = {.ignores_case = true};
    struct arena arena = {0};
    for (int n = 0; n < nodes->count; n++) {
        const char *name = nodes->items[n].id;
        char *plain = arena_text(links->table->ctx, &arena, name, strlen(name));
        int *first =
            plain ? name_index_place(links->table->ctx, &seen, strip_ornaments(plain)) : NULL;
        if (!first)
            break;
        if (*first != NONE) {
            warn_at(links->table->ctx, document_origin(links->document, nodes->items[n].line),
                    "'%.200s' and '%.200s' are read as two nodes, though they differ only in "
                    "accents or punctuation; spell them alike if they are one",
                    nodes->items[*first].id, name);
            break;
        }
        *first = n;
    }
    name_index_free(&seen);
    arena_free(&arena);
}

static bool read_rows(struct link_table *links, const struct column_set *set) {
    struct table *table = links->table;
    if (!choose_buffer_quantity(links) || !table_bind(table, set, links->columns) ||
        !check_not_traffic(links))
        return false;
    struct table_column *capacity = &links->columns[CAPACITY];
    capacity->has_unit =
        capacity->has_unit ||
        heading_unit(row_cell(&table->header, capacity->index), QUANTITY_RATE, &capacity->unit);
    if (capacity->index == NO_COLUMN && !*links->chosen[CAPACITY].text)
        warn_of_unread_speeds(table);
    while (table_next(table))
        if (!add_row(links))
            return false;
    if (links->document->edges.count == 0)
        return fail_at(table->ctx, table->header.where,
                       "there is no link below this header; add a row for each");
    warn_of_lookalikes(links);
    return keep_going(table->ctx);
}

bool read_link_table(buftail_context *ctx, struct input *input, const struct model_request *request,
                     struct document *document) {
    struct link_table links = {.document = document, .nodes.ignores_case = true};
    memcpy(links.kinds, usual_kinds, sizeof usual_kinds);
    choose_column(&links, CAPACITY, request->capacity_attribute);
    choose_column(&links, WEIGHT, request->weight_attribute);
    struct column_set set = {links.kinds, KIND_COUNT, EVERY_OTHER_COLUMN};
    struct table_format format = request->traffic.tables;
    format.spaces_separate = true;
    document->directions = DIRECTIONS_OPEN;
    links.table = table_open(ctx, input, &format, score_header, &set,
                             "the columns source and target (or GraphML, GML, node-link JSON, "
                             "REPETITA or SNDlib; traffic goes after --traffic)");
    bool read = links.table && read_rows(&links, &set);
    table_close(links.table);
    name_index_free(&links.nodes);
    return read;
}

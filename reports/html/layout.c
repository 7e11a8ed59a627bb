#include "reports/html/layout.h"

#include "support/guards/igraph_guard.h"

/* Kamada and Kawai's layout untangles sparse networks best, but needs all distances and cannot
 * follow geography. Fruchterman and Reingold's forces do the other cases. */
enum { MOST_SPRING_NODES = 1500, SPRING_MOVES_PER_NODE = 50, MOST_FORCE_ROUNDS = 300 };
enum { MOST_SEED_SWEEPS = 200, SEEDED_MOVES_PER_NODE = 20 };

static const double FORCE_LINK_LENGTH = 3; /* about what the forces give a link */
static const double FORCE_WORK = 2e6;      /* nodes x rounds */

/* A schematic is widened towards the shape of the map on the page. */
static const double PAGE_ASPECT = 1.35, MOST_WIDENING = 1.6;

/* Where the layout starts: nowhere, around the given nodes, or from where all nodes are. */
enum start { START_AFRESH, START_PINNED, START_SEEDED };

struct workspace {
    igraph_t graph;
    igraph_matrix_t positions;
    igraph_vector_t bounds[4]; /* the least and greatest x, and then y */
};

/* Starts each free node beside a neighbour that has a position, spreading from the given ones. */
static bool seed_nodes(struct report *out, struct drawing *drawing) {
    int *followers; /* for each node, 0 until it has a position, and then 1 + those beside it */
    if (!ARENA_ARRAY(out->ctx, &out->arena, followers, drawing->node_count))
        return false;
    for (int i = 0; i < drawing->node_count; i++) {
        followers[i] = drawing->nodes[i].given;
        if (!drawing->nodes[i].given)
            step_aside(&drawing->nodes[i], i, 0.5);
    }
    bool spreading = true;
    for (int sweep = 0; spreading && sweep < MOST_SEED_SWEEPS; sweep++) {
        spreading = false;
        for (int i = 0; i < drawing->line_count; i++) {
            struct line line = drawing->lines[i];
            if (!followers[line.from] == !followers[line.to])
                continue;
            int leader = followers[line.from] ? line.from : line.to;
            int follower = line.from + line.to - leader;
            drawing->nodes[follower].x = drawing->nodes[leader].x;
            drawing->nodes[follower].y = drawing->nodes[leader].y;
            step_aside(&drawing->nodes[follower], followers[leader]++, 0.3);
            followers[follower] = 1;
            spreading = true;
        }
    }
    return true;
}

static igraph_error_t make_graph(const struct drawing *drawing, igraph_t *graph) {
    igraph_vector_int_t ends;
    igraph_error_t code = igraph_vector_int_init(&ends, 2L * drawing->line_count);
    if (code)
        return code;
    for (long i = 0; i < drawing->line_count; i++) {
        VECTOR(ends)[2 * i] = drawing->lines[i].from;
        VECTOR(ends)[2 * i + 1] = drawing->lines[i].to;
    }
    code = igraph_create(graph, &ends, drawing->node_count, IGRAPH_UNDIRECTED);
    igraph_vector_int_destroy(&ends);
    return code;
}

/* A given node is pinned by bounds that leave it no room. */
static void set_start(const struct drawing *drawing, struct workspace *work, bool pinned) {
    for (int i = 0; i < drawing->node_count; i++) {
        const struct drawn_node *drawn = &drawing->nodes[i];
        double room = pinned && drawn->given ? 0 : INFINITY;
        for (long axis = 0; axis < 2; axis++) {
            double start = FORCE_LINK_LENGTH * (axis == 0 ? drawn->x : drawn->y);
            MATRIX(work->positions, i, axis) = start;
            VECTOR(work->bounds[2 * axis])[i] = start - room;
            VECTOR(work->bounds[2 * axis + 1])[i] = start + room;
        }
    }
}

/* The springs' drawing is sqrt(count) across, so a start is brought to that size. */
static igraph_error_t apply_springs(struct workspace *work, bool seeded) {
    igraph_integer_t count = igraph_vcount(&work->graph);
    double extent = 0;
    for (long i = 0; seeded && i < count; i++)
        extent = fmax(extent, hypot(MATRIX(work->positions, i, 0) - MATRIX(work->positions, 0, 0),
                                    MATRIX(work->positions, i, 1) - MATRIX(work->positions, 0, 1)));
    if (extent > 0)
        igraph_matrix_scale(&work->positions, sqrt((double)count) / extent);
    return igraph_layout_kamada_kawai(&work->graph, &work->positions, seeded,
                                      (seeded ? SEEDED_MOVES_PER_NODE : SPRING_MOVES_PER_NODE) *
                                          count,
                                      0, (double)count, NULL, NULL, NULL, NULL, NULL);
}

static igraph_error_t apply_forces(struct workspace *work, double first_step) {
    double rounds = fmin(MOST_FORCE_ROUNDS, FORCE_WORK / (double)igraph_vcount(&work->graph));
    return igraph_layout_fruchterman_reingold(&work->graph, &work->positions, true,
                                              (igraph_integer_t)rounds, first_step,
                                              IGRAPH_LAYOUT_AUTOGRID, NULL, &work->bounds[0],
                                              &work->bounds[1], &work->bounds[2], &work->bounds[3]);
}

static igraph_error_t arrange(struct drawing *drawing, struct workspace *work, enum start start) {
    int count = drawing->node_count;
    igraph_error_t code = igraph_matrix_init(&work->positions, count, 2);
    if (code)
        return code;
    set_start(drawing, work, start == START_PINNED);
    if (start != START_PINNED && count <= MOST_SPRING_NODES)
        code = apply_springs(work, start == START_SEEDED);
    else
        code = apply_forces(work, start == START_PINNED ? FORCE_LINK_LENGTH : sqrt(count));
    /* A free layout is mirrored if need be, so that it reads from its first node rightwards. */
    bool mirrored = !code && start == START_AFRESH &&
                    MATRIX(work->positions, 0, 0) > MATRIX(work->positions, count - 1, 0);
    for (int i = 0; !code && i < count; i++) {
        drawing->nodes[i].x =
            (mirrored ? -1 : 1) * MATRIX(work->positions, i, 0) / FORCE_LINK_LENGTH;
        drawing->nodes[i].y = MATRIX(work->positions, i, 1) / FORCE_LINK_LENGTH;
    }
    igraph_matrix_destroy(&work->positions);
    return code;
}

static bool run_layout(struct report *out, struct drawing *drawing, enum start start) {
    struct workspace work;
    for (size_t i = 0; i < COUNT_OF(work.bounds); i++) {
        double *values;
        if (!ARENA_ARRAY(out->ctx, &out->arena, values, drawing->node_count))
            return false;
        work.bounds[i] = view_of_reals(values, drawing->node_count);
    }

    struct igraph_guard guard = igraph_guard_enter();
    igraph_guard_allow_cancel(out->ctx);
    igraph_error_t code = make_graph(drawing, &work.graph);
    if (!code) {
        code = arrange(drawing, &work, start);
        igraph_destroy(&work.graph);
    }
    igraph_guard_leave(guard);
    return igraph_succeeded(out->ctx, code, "laying out the map");
}

bool lay_out(struct report *out, struct drawing *drawing) {
    int given = given_count(drawing);
    return given == drawing->node_count ||
           (seed_nodes(out, drawing) &&
            run_layout(out, drawing, given > 0 ? START_PINNED : START_AFRESH));
}

bool lay_out_schematic(struct report *out, struct drawing *drawing) {
    if (!run_layout(out, drawing, START_SEEDED))
        return false;
    double left = INFINITY, right = -INFINITY, top = INFINITY, bottom = -INFINITY;
    for (int i = 0; i < drawing->node_count; i++) {
        left = fmin(left, drawing->nodes[i].x);
        right = fmax(right, drawing->nodes[i].x);
        top = fmin(top, drawing->nodes[i].y);
        bottom = fmax(bottom, drawing->nodes[i].y);
    }
    double widening = fmax(1, fmin(MOST_WIDENING, PAGE_ASPECT * (bottom - top) / (right - left)));
    for (int i = 0; i < drawing->node_count; i++)
        drawing->nodes[i].x *= widening;
    return true;
}

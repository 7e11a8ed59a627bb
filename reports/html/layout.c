#include "reports/html/layout.h"

#include "support/igraph_guard.h"

/* Kamada and Kawai's layout untangles sparse networks best, but needs all distances and cannot
 * follow geography. Fruchterman and Reingold's forces do the other cases. */
enum { MOST_SPRING_NODES = 1500, SPRING_MOVES_PER_NODE = 50, MOST_FORCE_ROUNDS = 300 };
enum { MOST_SEED_SWEEPS = 200 };

static const double FORCE_LINK_LENGTH = 3; /* about what the forces give a link */
static const double FORCE_WORK = 2e6;      /* nodes x rounds */

struct workspace {
    igraph_t graph;
    igraph_matrix_t positions;
    igraph_vector_t bounds[4]; /* the least and greatest x, and then y */
};

/* Starts each free place beside a neighbour that has a position, spreading from the given ones. */
static bool seed_places(struct report *out, struct drawing *drawing) {
    int *followers; /* for each place, 0 until it has a position, and then 1 + those beside it */
    if (!ARENA_ARRAY(out->ctx, &out->arena, followers, drawing->place_count))
        return false;
    for (int i = 0; i < drawing->place_count; i++) {
        followers[i] = drawing->places[i].given;
        if (!drawing->places[i].given)
            step_aside(&drawing->places[i], i, 0.5);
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
            drawing->places[follower].x = drawing->places[leader].x;
            drawing->places[follower].y = drawing->places[leader].y;
            step_aside(&drawing->places[follower], followers[leader]++, 0.3);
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
    code = igraph_create(graph, &ends, drawing->place_count, IGRAPH_UNDIRECTED);
    igraph_vector_int_destroy(&ends);
    return code;
}

/* A given place is pinned by bounds that leave it no room. */
static void set_start(const struct drawing *drawing, struct workspace *work) {
    for (int i = 0; i < drawing->place_count; i++) {
        const struct place *place = &drawing->places[i];
        double room = place->given ? 0 : INFINITY;
        for (long axis = 0; axis < 2; axis++) {
            double start = FORCE_LINK_LENGTH * (axis == 0 ? place->x : place->y);
            MATRIX(work->positions, i, axis) = start;
            VECTOR(work->bounds[2 * axis])[i] = start - room;
            VECTOR(work->bounds[2 * axis + 1])[i] = start + room;
        }
    }
}

static igraph_error_t apply_springs(struct workspace *work) {
    igraph_integer_t count = igraph_vcount(&work->graph);
    return igraph_layout_kamada_kawai(&work->graph, &work->positions, false,
                                      SPRING_MOVES_PER_NODE * count, 0, (double)count, NULL, NULL,
                                      NULL, NULL, NULL);
}

static igraph_error_t apply_forces(struct workspace *work, double first_step) {
    double rounds = fmin(MOST_FORCE_ROUNDS, FORCE_WORK / (double)igraph_vcount(&work->graph));
    return igraph_layout_fruchterman_reingold(&work->graph, &work->positions, true,
                                              (igraph_integer_t)rounds, first_step,
                                              IGRAPH_LAYOUT_AUTOGRID, NULL, &work->bounds[0],
                                              &work->bounds[1], &work->bounds[2], &work->bounds[3]);
}

static igraph_error_t arrange(struct drawing *drawing, struct workspace *work, bool any_given) {
    int count = drawing->place_count;
    igraph_error_t code = igraph_matrix_init(&work->positions, count, 2);
    if (code)
        return code;
    set_start(drawing, work);
    if (!any_given && count <= MOST_SPRING_NODES)
        code = apply_springs(work);
    else
        code = apply_forces(work, any_given ? FORCE_LINK_LENGTH : sqrt(count));
    /* A free layout is mirrored if need be, so that it reads from its first node rightwards. */
    bool mirrored = !code && !any_given &&
                    MATRIX(work->positions, 0, 0) > MATRIX(work->positions, count - 1, 0);
    for (int i = 0; !code && i < count; i++) {
        drawing->places[i].x =
            (mirrored ? -1 : 1) * MATRIX(work->positions, i, 0) / FORCE_LINK_LENGTH;
        drawing->places[i].y = MATRIX(work->positions, i, 1) / FORCE_LINK_LENGTH;
    }
    igraph_matrix_destroy(&work->positions);
    return code;
}

bool lay_out(struct report *out, struct drawing *drawing) {
    int given = 0;
    for (int i = 0; i < drawing->place_count; i++)
        given += drawing->places[i].given;
    if (given == drawing->place_count)
        return true;
    struct workspace work;
    for (size_t i = 0; i < COUNT_OF(work.bounds); i++) {
        double *values;
        if (!ARENA_ARRAY(out->ctx, &out->arena, values, drawing->place_count))
            return false;
        work.bounds[i] = view_of_reals(values, drawing->place_count);
    }
    if (!seed_places(out, drawing))
        return false;
    struct igraph_guard guard = igraph_guard_enter();
    igraph_guard_allow_cancel(out->ctx);
    igraph_error_t code = make_graph(drawing, &work.graph);
    if (!code) {
        code = arrange(drawing, &work, given > 0);
        igraph_destroy(&work.graph);
    }
    igraph_guard_leave(guard);
    return igraph_succeeded(out->ctx, code, "laying out the map");
}

/* Where the map puts nodes. */
#include "reports/html/positions.h"
#include "support/guards/igraph_guard.h"
#include "tests/testing.h"

enum { MOST_NODES = 1600 };

/* A ring of nodes, which have no position until a test gives them one. */
struct ring {
    struct node nodes[MOST_NODES];
    struct drawn_node drawn[MOST_NODES];
    struct line lines[MOST_NODES];
};

static int new_ring(void **state) {
    *state = test_calloc(1, sizeof(struct ring));
    return 0;
}

static int free_ring(void **state) {
    test_free(*state);
    return 0;
}

static void put_node(struct ring *ring, int node, enum position_kind kind, double x, double y) {
    ring->nodes[node] = (struct node){.position = kind, .x = x, .y = y};
}

static const struct drawn_node *place_ring(struct ring *ring, int count) {
    for (int i = 0; i < count; i++) {
        ring->drawn[i] = (struct drawn_node){.node = &ring->nodes[i]};
        ring->lines[i] = (struct line){i, (i + 1) % count};
    }
    struct report out = {.ctx = buftail_context_new()};
    struct drawing drawing = {ring->drawn, ring->lines, count, count};
    assert_succeeds(out.ctx, find_positions(&out, &drawing));
    arena_free(&out.arena);
    buftail_context_free(out.ctx);
    for (int i = 0; i < count; i++)
        assert_true(isfinite(ring->drawn[i].x) && isfinite(ring->drawn[i].y));
    return ring->drawn;
}

static double gap(const struct drawn_node *places, int a, int b) {
    return hypot(places[a].x - places[b].x, places[a].y - places[b].y);
}

/* Mercator puts latitude 60 at ln(2 + sqrt 3), where a quarter of the equator is pi / 2. */
static void geography_is_projected_with_north_up(void **state) {
    put_node(*state, 0, POSITION_GEOGRAPHIC, 0, 0);
    put_node(*state, 1, POSITION_GEOGRAPHIC, 90, 0);
    put_node(*state, 2, POSITION_GEOGRAPHIC, 0, 60);
    put_node(*state, 3, POSITION_GEOGRAPHIC, 0, -90);
    const struct drawn_node *places = place_ring(*state, 4);
    assert_true(places[1].x > places[0].x && places[2].y < places[0].y);
    assert_true(fabs(gap(places, 0, 2) / gap(places, 0, 1) - log(2 + sqrt(3)) / M_PI_2) < 1e-12);
}

static void a_pacific_network_stays_in_one_piece(void **state) {
    put_node(*state, 0, POSITION_GEOGRAPHIC, 151, -34);
    put_node(*state, 1, POSITION_GEOGRAPHIC, -158, 21);
    put_node(*state, 2, POSITION_GEOGRAPHIC, -122, 37);
    const struct drawn_node *places = place_ring(*state, 3);
    assert_true(places[0].x < places[1].x && places[1].x < places[2].x);
}

static void a_drawing_keeps_its_shape_at_any_scale(void **state) {
    static const double scales[] = {1e-200, 1, 4e307};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        put_node(*state, 0, POSITION_DRAWING, -3 * scales[i], -4 * scales[i]);
        put_node(*state, 1, POSITION_DRAWING, 3 * scales[i], -4 * scales[i]);
        put_node(*state, 2, POSITION_DRAWING, 3 * scales[i], 4 * scales[i]);
        const struct drawn_node *places = place_ring(*state, 3);
        assert_true(places[2].y > places[1].y);
        assert_true(fabs(gap(places, 0, 2) / gap(places, 0, 1) - 10.0 / 6) < 1e-12);
    }
}

static void nodes_at_one_site_are_set_apart(void **state) {
    for (int i = 0; i < 6; i++)
        put_node(*state, i, POSITION_GEOGRAPHIC, i == 0 ? 0 : 10, 50);
    const struct drawn_node *places = place_ring(*state, 6);
    for (int a = 1; a < 6; a++)
        for (int b = 1; b < a; b++)
            assert_true(gap(places, a, b) > 0.1 && gap(places, a, b) < 1.1);
}

/* Node 5 lies between nodes 4 and 6, and its drawing position counts for nothing on a globe. */
static void a_node_without_a_position_joins_its_neighbours(void **state) {
    enum { COUNT = 24 };
    for (int i = 0; i < COUNT; i++)
        put_node(*state, i, POSITION_GEOGRAPHIC, cos(2 * M_PI * i / COUNT),
                 sin(2 * M_PI * i / COUNT));
    put_node(*state, 5, POSITION_DRAWING, 5000, 5000);
    const struct drawn_node *places = place_ring(*state, COUNT);
    assert_true(places[4].given && !places[5].given);
    assert_in_range(100 * gap(places, 4, 5), 50, 150);
    assert_in_range(100 * gap(places, 5, 6), 50, 150);
    assert_true(fabs(gap(places, 0, 12) / gap(places, 6, 18) - 1) < 1e-3);
}

static void a_ring_without_positions_is_drawn_round(void **state) {
    const struct drawn_node *places = place_ring(*state, 12);
    for (int i = 0; i < 6; i++)
        assert_true(fabs(gap(places, i, i + 6) / gap(places, 0, 1) - 1 / sin(M_PI / 12)) < 0.1);
}

static void the_layout_neither_uses_nor_moves_the_hosts_generator(void **state) {
    struct ring *ring = *state;
    struct drawn_node last[2];
    for (igraph_uint_t seed = 0; seed < 2; seed++) {
        igraph_rng_seed(igraph_rng_default(), seed + 1);
        double expected = igraph_rng_get_unif01(igraph_rng_default());
        igraph_rng_seed(igraph_rng_default(), seed + 1);
        put_node(ring, 0, POSITION_DRAWING, 0, 0);
        put_node(ring, 9, POSITION_DRAWING, 1, 1);
        last[seed] = place_ring(ring, 20)[19];
        assert_true(igraph_rng_get_unif01(igraph_rng_default()) == expected);
    }
    assert_true(last[0].x == last[1].x && last[0].y == last[1].y);
}

static void a_large_ring_is_spread_out(void **state) {
    const struct drawn_node *places = place_ring(*state, MOST_NODES);
    double linked = 0, opposite = 0;
    for (int i = 0; i < MOST_NODES / 2; i++) {
        linked += gap(places, i, i + 1);
        opposite += gap(places, i, i + MOST_NODES / 2);
    }
    assert_true(opposite > 5 * linked);
}

#define ring_test(test) cmocka_unit_test_setup_teardown(test, new_ring, free_ring)

int main(void) {
    const struct CMUnitTest tests[] = {
        ring_test(geography_is_projected_with_north_up),
        ring_test(a_pacific_network_stays_in_one_piece),
        ring_test(a_drawing_keeps_its_shape_at_any_scale),
        ring_test(nodes_at_one_site_are_set_apart),
        ring_test(a_node_without_a_position_joins_its_neighbours),
        ring_test(a_ring_without_positions_is_drawn_round),
        ring_test(the_layout_neither_uses_nor_moves_the_hosts_generator),
        ring_test(a_large_ring_is_spread_out)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The spreading of crowded nodes, and the schematic layouts. */
#include "reports/html/layout.h"
#include "reports/html/spread.h"
#include "reports/html/tiers.h"
#include "tests/testing.h"

enum { MOST_NODES = 1600, MOST_LINES = 1600 };

struct sketch {
    struct node nodes[MOST_NODES];
    struct drawn_node drawn[MOST_NODES];
    struct line lines[MOST_LINES];
    struct drawing drawing;
    struct report out;
};

static struct sketch *start_over(struct sketch *sketch, int node_count) {
    for (int i = 0; i < node_count; i++) {
        sketch->nodes[i] = (struct node){.name = "n"};
        sketch->drawn[i] = (struct drawn_node){.node = &sketch->nodes[i]};
    }
    sketch->drawing = (struct drawing){sketch->drawn, sketch->lines, node_count, 0};
    return sketch;
}

static int new_sketch(void **state) {
    struct sketch *sketch = *state = test_calloc(1, sizeof *sketch);
    sketch->out.ctx = buftail_context_new();
    return 0;
}

static int free_sketch(void **state) {
    struct sketch *sketch = *state;
    arena_free(&sketch->out.arena);
    buftail_context_free(sketch->out.ctx);
    test_free(sketch);
    return 0;
}

static void join(struct sketch *sketch, int from, int to) {
    sketch->lines[sketch->drawing.line_count++] = (struct line){from, to};
}

/* Links each of a run of nodes to each of another. */
static void join_all(struct sketch *sketch, int from, int from_count, int to, int to_count) {
    for (int i = 0; i < from_count * to_count; i++)
        join(sketch, from + i / to_count, to + i % to_count);
}

static void move(struct sketch *sketch, int node, double x, double y) {
    sketch->drawn[node].x = x;
    sketch->drawn[node].y = y;
}

static double gap(const struct sketch *sketch, int a, int b) {
    return hypot(sketch->drawn[a].x - sketch->drawn[b].x, sketch->drawn[a].y - sketch->drawn[b].y);
}

static void spread(struct sketch *sketch) {
    assert_succeeds(sketch->out.ctx, spread_nodes(&sketch->out, &sketch->drawing));
}

static bool is_tiered(struct sketch *sketch) {
    bool tiered;
    assert_succeeds(sketch->out.ctx, lay_out_tiers(&sketch->out, &sketch->drawing, &tiered));
    return tiered;
}

/* The nodes come in runs of these sizes, each a row, from the top down and from left to right. */
static void assert_rows(struct sketch *sketch, const int *sizes) {
    assert_true(is_tiered(sketch));
    for (const struct drawn_node *row = sketch->drawn; *sizes; row += *sizes++) {
        assert_true(row == sketch->drawn || row->y > row[-1].y);
        for (int i = 1; i < *sizes; i++)
            assert_true(row[i].y == row->y && row[i].x > row[i - 1].x);
    }
}

static void nodes_with_room_stay_put(void **state) {
    struct sketch *sketch = start_over(*state, 3);
    move(sketch, 1, 3, 0);
    move(sketch, 2, 3, 4);
    join_all(sketch, 0, 1, 1, 2);
    spread(sketch);
    assert_true(gap(sketch, 0, 1) == 3 && gap(sketch, 0, 2) == 5);
}

/* A town of 5 by 5 nodes, between two that are 1,000 of its blocks apart. */
static void a_crowd_gets_room_and_keeps_its_order(void **state) {
    struct sketch *sketch = start_over(*state, 27);
    for (int row = 0; row < 5; row++)
        for (int column = 0; column < 5; column++)
            move(sketch, 5 * row + column, column, row);
    move(sketch, 25, -500, -500);
    move(sketch, 26, 500, 500);
    spread(sketch);
    for (int i = 0; i < 25; i++) {
        assert_true(i % 5 == 0 || sketch->drawn[i].x > sketch->drawn[i - 1].x);
        assert_true(i < 5 || sketch->drawn[i].y > sketch->drawn[i - 5].y);
        for (int j = 0; j < i; j++)
            assert_true(gap(sketch, i, j) > 60);
    }
}

static void a_node_leaves_a_link_that_is_not_its_own(void **state) {
    struct sketch *sketch = start_over(*state, 3);
    move(sketch, 1, 50, 0);
    move(sketch, 2, 100, 0);
    join(sketch, 0, 2);
    spread(sketch);
    assert_true(fabs(sketch->drawn[1].y - (sketch->drawn[0].y + sketch->drawn[2].y) / 2) > 3);
}

/* More than each round compares. */
static void a_heap_of_nodes_at_one_spot_comes_apart(void **state) {
    struct sketch *sketch = start_over(*state, 500);
    move(sketch, 0, 100, 100);
    spread(sketch);
    for (int i = 2; i < 500; i++)
        assert_true(gap(sketch, i, i - 1) > 0.1);
}

static void a_schematic_evens_out_links_and_keeps_north_up(void **state) {
    static const int counts[] = {12, MOST_NODES};
    for (size_t k = 0; k < COUNT_OF(counts); k++) {
        int count = counts[k];
        struct sketch *sketch = start_over(*state, count);
        for (int i = 0; i < count; i++) {
            double angle = 2 * M_PI * pow((double)i / count, 2), radius = count / (2 * M_PI);
            move(sketch, i, radius * sin(angle), -radius * cos(angle));
            join(sketch, i, (i + 1) % count);
        }
        double before = gap(sketch, count - 1, 0) / gap(sketch, 0, 1);
        assert_succeeds(sketch->out.ctx, lay_out_schematic(&sketch->out, &sketch->drawing));
        assert_true(gap(sketch, count - 1, 0) / gap(sketch, 0, 1) < before / 10);
        assert_true(sketch->drawn[count / 12].y < sketch->drawn[7 * count / 12].y);
    }
}

static void a_leaf_spine_has_two_tiers_even_with_peer_links_and_one_missing(void **state) {
    struct sketch *sketch = start_over(*state, 4 + 10);
    join_all(sketch, 0, 4, 4, 10);
    assert_rows(sketch, (const int[]){4, 10, 0});
    sketch->drawing.line_count--;
    assert_rows(sketch, (const int[]){4, 10, 0});
    join(sketch, 4, 5);
    join(sketch, 6, 7);
    assert_rows(sketch, (const int[]){4, 10, 0});
}

static void traffic_or_names_tell_leaves_from_as_many_spines(void **state) {
    struct sketch *sketch = start_over(*state, 8);
    join_all(sketch, 0, 4, 4, 4);
    assert_false(is_tiered(sketch));
    for (int i = 4; i < 8; i++)
        sketch->drawn[i].has_traffic = true;
    assert_rows(sketch, (const int[]){4, 4, 0});
    for (int i = 0; i < 4; i++) {
        sketch->drawn[i].has_traffic = true;
        sketch->nodes[4 + i].name = "Leaf-1";
    }
    assert_rows(sketch, (const int[]){4, 4, 0});
}

static void a_fat_tree_keeps_its_pods_together(void **state) {
    enum { AGGREGATION = 4, EDGE = 12, HOSTS = 20 };
    struct sketch *sketch = start_over(*state, HOSTS + 16);
    for (int i = 0; i < 8; i++) {
        join_all(sketch, AGGREGATION + i, 1, 2 * (i % 2), 2);
        join_all(sketch, EDGE + i, 1, AGGREGATION + i - i % 2, 2);
        join_all(sketch, EDGE + i, 1, HOSTS + 2 * i, 2);
    }
    assert_rows(sketch, (const int[]){4, 8, 8, 16, 0});
}

static void rings_grids_and_trees_have_no_tiers(void **state) {
    struct sketch *sketch = start_over(*state, 16);
    for (int i = 0; i < 16; i++) {
        join(sketch, i, (i + 1) % 16);
        sketch->drawn[i].has_traffic = i % 2;
    }
    assert_false(is_tiered(sketch));
    start_over(sketch, 16);
    for (int i = 0; i < 12; i++) {
        join(sketch, i, i + 4);
        join(sketch, i + i / 3, i + i / 3 + 1);
    }
    assert_false(is_tiered(sketch));
    start_over(sketch, 15);
    for (int i = 1; i < 15; i++)
        join(sketch, i, (i - 1) / 2);
    assert_false(is_tiered(sketch));
}

#define sketch_test(test) cmocka_unit_test_setup_teardown(test, new_sketch, free_sketch)

int main(void) {
    const struct CMUnitTest tests[] = {
        sketch_test(nodes_with_room_stay_put),
        sketch_test(a_crowd_gets_room_and_keeps_its_order),
        sketch_test(a_node_leaves_a_link_that_is_not_its_own),
        sketch_test(a_heap_of_nodes_at_one_spot_comes_apart),
        sketch_test(a_schematic_evens_out_links_and_keeps_north_up),
        sketch_test(a_leaf_spine_has_two_tiers_even_with_peer_links_and_one_missing),
        sketch_test(traffic_or_names_tell_leaves_from_as_many_spines),
        sketch_test(a_fat_tree_keeps_its_pods_together),
        sketch_test(rings_grids_and_trees_have_no_tiers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

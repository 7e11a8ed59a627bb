/* GraphML as various programs and people write it. */
#include "tests/topology/sample.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define FILE_OF(name) "tests/topology/graphml/" name ".graphml"

static void reads_each_program(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {FILE_OF("yed"),
         "West San Jose Reno Omaha | San Jose>Reno=40G Reno>Omaha=10G Omaha>San Jose",
         ":36: read the capacity of 1 link from the label: '10 Gbps' as 10G"},
        {FILE_OF("yed-live"), "Oslo Bergen | Oslo>Bergen"},
        {FILE_OF("gephi"), "Oslo Bergen | Oslo-Bergen=2.5G*2"},
        {FILE_OF("cytoscape"), "Oslo Bergen | Oslo>Bergen=2.5G"},
        {FILE_OF("networkx"),
         "(0, 0) (0, 1) R&D <1> | (0, 0)-(0, 1)=10 (0, 0)-(0, 1)=2.5 (0, 1)-R&D <1>=inf",
         ":12: ignored 1 edge from a node to itself"},
        {FILE_OF("igraph"), "Oslo=10G Bergen=inf | Oslo-Bergen*7"},
        {FILE_OF("boost"), "Oslo Bergen | Oslo>Bergen=100 Bergen-Oslo=40"},
        {FILE_OF("zoo"),
         "Oslo 1 Nes (2) Nes (3) | Oslo-1=10G Oslo-Nes (2)=155M Oslo-Nes (3)=20G 1-Nes (2) "
         "1-Nes (3) Nes (2)-Nes (3)=9.953G",
         ":16: the label contradicts the stored speed on 1 link: '10GEx24' is 240G"},
        {FILE_OF("odd-keys"), "Oslo=10 bergen=20 | Oslo-bergen=10*3"},
        {FILE_OF("parallel"), "a b c d | a-b=10 a-b=40 a-c=10*1.5 b-d=10 c-d=inf*0.5"},
        {FILE_OF("classes"), "a=10 b=12 | a>b", ":17: ignored 1 edge to a traffic class"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct model_sample *sample = sample_from_file(cases[i][0], NULL);
        assert_string_equal(sample_topology(sample), cases[i][1]);
        if (cases[i][2])
            assert_contains(sample->scratch->warnings, cases[i][2]);
        else
            assert_string_equal(sample->scratch->warnings, "");
        sample_free(sample);
    }
}

static void reads_classes_among_the_nodes(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_file(FILE_OF("classes"), NULL);
    assert_string_equal(sample_flows(sample), "web:a>b=3 backup:b=1");
    assert_true(sample->model->classes[1].rate == 2 && sample->model->classes[1].beta == 0.5);
    sample_free(sample);
}

static void assert_position(const char *path, int index, enum position_kind kind, double x,
                            double y) {
    struct model_sample *sample = sample_from_file(path, NULL);
    const struct node *node = &sample->model->nodes[index];
    assert_int_equal(node->position, kind);
    assert_true(node->x == x && node->y == y);
    sample_free(sample);
}

static void keeps_positions(void **state) {
    (void)state;
    assert_position(FILE_OF("zoo"), 0, POSITION_GEOGRAPHIC, 10.75, 59.9);
    assert_position(FILE_OF("zoo"), 1, POSITION_NONE, 0, 0);
    assert_position(FILE_OF("gephi"), 0, POSITION_DRAWING, -4.5, 7.25);
    assert_position(FILE_OF("yed"), 1, POSITION_DRAWING, 100 + 20, -50 + 15);
    assert_position(FILE_OF("yed-live"), 0, POSITION_DRAWING, 10 + 15, 20 + 15);
}

static void keeps_attributes_with_types_that_fit(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_text(
        "<graphml><key id='n' attr.name='fibres' attr.type='Integer'/><key id='srlg'/>"
        "<key id='capacity' attr.type='double'/><key id='title'/><key id='buffer'/>"
        "<graph>" DATA("title", "Ring") NODES_AB "<edge source='a' target='b'>" DATA("n", " 12 ")
            DATA("capacity", "10G") DATA("srlg", "duct") DATA("buffer", "2 MB") "</edge></graph>"
                                                                                "</graphml>",
        NULL);
    const struct link *link = &sample->model->links[0];
    assert_string_equal(sample->model->title, "Ring");
    assert_string_equal(link->srlg, "duct");
    assert_true(link->buffer == 16e6);
    assert_int_equal(link->attribute_count, 4);
    assert_string_equal(link->attributes[0].name, "fibres");
    assert_string_equal(link->attributes[0].value, "12");
    assert_string_equal(link->attributes[0].type, "int");
    assert_string_equal(link->attributes[1].type, "string");
    sample_free(sample);
}

#define TWO_GRAPHS                                                                      \
    "<graphml><graph id='2'><node id='a'/></graph><graph id='1'><node id='b'/></graph>" \
    "<graph><node id='c'/></graph></graphml>"
#define RATED GRAPH(NODES_AB EDGE("a", "b", "bw='5' rated='7' cost='2' km='30'"))

static void follows_the_options(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {RATED, NULL, "a b | a-b=5*2"},
        {RATED, "capacity-attr=RATED weight-attr=km", "a b | a-b=7*30"},
        {RATED, "capacity-unit=Gbps weight-attr=none", "a b | a-b=5G"},
        {RATED, "link-capacity=9 node-capacity=3", "a=3 b=3 | a-b=5*2"},
        {RATED, "capacity-attr=none link-capacity=inf", "a b | a-b=inf*2"},
        {GRAPH(NODES_AB EDGE("a", "b", "bandwidth_gbps='40' speed='1'")), NULL, "a b | a-b=40G"},
        {GRAPH(NODES_AB EDGE("a", "b", "cap_mbps='40'")), "capacity-attr=cap_mbps",
         "a b | a-b=40M"},
        {GRAPH(NODES_AB EDGE("a", "b", "directed='true'")), "undirected", "a b | a-b"},
        {TWO_GRAPHS, "graph=1", "b"},
        {TWO_GRAPHS, "graph=2", "a"},
        {TWO_GRAPHS, "graph=3", "c"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct model_sample *sample = sample_from_text(cases[i][0], cases[i][1]);
        assert_string_equal(sample_topology(sample), cases[i][2]);
        sample_free(sample);
    }
}

static void warns_of_what_might_be_misread(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {GRAPH(NODES_AB "<egde source='a' target='b'/>"), ":3: <egde> has no meaning here"},
        {GRAPH("<node id='a'>" DATA("d9", "5") "</node>"), "no <key> declares 'd9'"},
        {GRAPH("<node id='a'>" DATA("capacity", "5") DATA("capacity", "6") "</node>"),
         "'capacity' is given twice, as '5' and '6'"},
        {GRAPH(CLASS("web", "rout='a' load='1'")), "not read as traffic"},
        {GRAPH("<node id='0' label='1'/><node id='1' label='2'/>" CLASS("w", "route='1' load='1'")),
         "'1' is the label of this node and the id of the node '2'"},
        {GRAPH(NODES_AB EDGE("a", "b", "directed='1'") EDGE("b", "a", "directed='1'")),
         "--undirected makes them parallel links"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct model_sample *sample = sample_from_text(cases[i][0], "undirected");
        assert_non_null(sample->model);
        assert_contains(sample->scratch->warnings, cases[i][1]);
        sample_free(sample);
    }
}

static void reads_any_encoding(void **state) {
    (void)state;
    static const char *const mark = "\xEF\xBB\xBF";
    const struct {
        const char *start, *declared, *real;
    } cases[] = {
        {"", "windows-1252", "CP1252"}, {"", "ISO-8859-15", "ISO-8859-15"},
        {mark, "UTF-16", "UTF-16LE"},   {mark, "UTF-16", "UTF-16BE"},
        {"", "UTF-16", "UTF-16LE"},     {mark, "UTF-8", "UTF-16LE"},
        {"", "utf-16", "UTF-8"},        {mark, "ISO-8859-1", "UTF-8"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[512];
        snprintf(text, sizeof text, "%s<?xml version='1.0' encoding='%s'?>\r\n%s", cases[i].start,
                 cases[i].declared, GRAPH("<node id='Zürich €'/>"));
        struct model_sample *sample = sample_from_encoded(text, cases[i].real);
        assert_string_equal(sample_topology(sample), "Zürich €");
        sample_free(sample);
    }
}

static void reads_gzip_from_standard_input(void **state) {
    (void)state;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    gzFile packed = gzdopen(ends[1], "w");
    gzputs(packed, RATED);
    gzclose(packed);
    dup2(ends[0], STDIN_FILENO);
    struct model_sample *sample = sample_from_file("-", NULL);
    assert_string_equal(sample_topology(sample), "a b | a-b=5*2");
    sample_free(sample);
}

/* The counts in SOURCES.tsv were taken by another program. */
static void counts_real_files(void **state) {
    (void)state;
    FILE *list = fopen("../shared/data/SOURCES.tsv", "r");
    if (!list)
        skip();
    char line[1024];
    int files = 0;
    while (fgets(line, sizeof line, list)) {
        char *counts = strstr(line, ".graphml\t");
        if (!counts)
            continue;
        counts += strlen(".graphml");
        char path[1100];
        snprintf(path, sizeof path, "../shared/data/%.*s", (int)(counts - line), line);
        struct model_sample *sample = sample_from_file(path, NULL);
        if (strstr(counts, "\thyperedges\t")) {
            assert_contains(buftail_error_message(sample->ctx), "hyperedge");
        } else {
            assert_succeeds(sample->ctx, sample_route(sample, NETWORK_INCOMPLETE));
            assert_int_equal(sample->model->node_count, strtol(counts, &counts, 10));
            assert_int_equal(sample->model->link_count, strtol(counts, NULL, 10));
        }
        sample_free(sample);
        files++;
    }
    fclose(list);
    assert_true(files > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_each_program),
        cmocka_unit_test(reads_classes_among_the_nodes),
        cmocka_unit_test(keeps_positions),
        cmocka_unit_test(keeps_attributes_with_types_that_fit),
        cmocka_unit_test(follows_the_options),
        cmocka_unit_test(warns_of_what_might_be_misread),
        cmocka_unit_test(reads_any_encoding),
        cmocka_unit_test(reads_gzip_from_standard_input),
        cmocka_unit_test(counts_real_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Networks and demands in formats other than GraphML. The files are also the fuzzers' seeds. */
#include "tests/topology/sample.h"
#include "topology/size_limits.h"

#include <glob.h>
#include <jansson.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define NETWORKS "tests/fuzz/seeds/network/"
#define DEMANDS "traffic=tests/fuzz/seeds/demands/"
#define SESSIONS "rate=1 beta=0.5 "

static const struct {
    const char *path, *options, *topology, *flows;
} files[] = {
    {NETWORKS "drawn.gml", "", "Zürich R&D=400G c | Zürich-R&D=10G*2 R&D-c=2.5G Zürich>c=inf*9",
     ""},
    {NETWORKS "node-link.json", "demands=one-way", "A B C | A-B=10G B-C=2.5G A-C=inf*9",
     "A to B:A>B=5.5 A to C:A>B>C=1 B to C:B>C=2"},
    {NETWORKS "links.csv", "", "A B C | A-B=10G*2 B-C=2.5G A-C=9.953G*9", ""},
    {NETWORKS "repetita.graph", DEMANDS "repetita.demands", "A B C | A>B=10G*2 B>C=2.5G C>A=1M*9",
     "A to C:A>B>C=300000 C to B:C>A>B=7000"},
    {NETWORKS "sndlib.txt", "", "A B C | A-B=10G B-C", "A to C:A>B>C=5e+08 C to A:C>B>A=2.05e+07"},
    {NETWORKS "sndlib.xml", "capacity-attr=module_capacity", "A B C | A-B B-C=2.5G",
     "A to C:A>B>C=5e+08 C to A:C>B>A=2.05e+07"},
};

static void each_format_is_read_and_converts_to_graphml(void **state) {
    struct scratch *scratch = *state;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct model_sample *sample = sample_from_file(files[i].path, files[i].options);
        assert_string_equal(sample_topology(sample), files[i].topology);
        assert_string_equal(sample_flows(sample), files[i].flows);
        assert_string_equal(sample->scratch->warnings, "");
        const char *saved = scratch_file(scratch, "");
        buftail_result *result = buftail_info(sample->ctx, sample->model);
        assert_succeeds(sample->ctx, buftail_result_save(sample->ctx, result, "graphml", saved));
        buftail_result_free(result);
        sample_free(sample);
        sample = sample_from_file(saved, NULL);
        sample_topology(sample);
        assert_string_equal(sample_flows(sample), files[i].flows);
        sample_free(sample);
    }
}

static void routes_follow_what_the_igp_says(void **state) {
    static const char *const cases[][3] = {
        {"source,target,weight\nA,LAN,10\nB,LAN,10\nLAN,A,0\nLAN,B,0\nA,B,10\nB,A,10\n", "A,B,8\n",
         "A>LAN=4 B>LAN=0 LAN>A=0 LAN>B=4 A>B=4 B>A=0"},
        {GRAPH("<node id='a'/><node id='b' overload='true'/><node id='c'/><node id='d'/>" EDGE(
             "a", "b", "") EDGE("b", "c", "") EDGE("c", "d", "weight='70'") EDGE("d", "a", "")),
         "a,c,8\nb,c,1\n", "a>b=0 b>a=0 b>c=1 c>b=0 c>d=0 d>c=8 d>a=0 a>d=8"},
        {"?SNDlib native format\nNODES (\nA\nB\n)\nLINKS (\nL ( A B ) 2480 0 0 0 ( )\n)\n"
         "DEMANDS (\nD ( A B ) 155 8 UNLIMITED\n)\n",
         NULL, "A>B=1240 B>A=0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char traffic[100], options[400];
        snprintf(traffic, sizeof traffic, "source,target,load\n%s", cases[i][1] ? cases[i][1] : "");
        snprintf(options, sizeof options, SESSIONS "link-capacity=10 %s%s",
                 cases[i][1] ? "traffic=" : "", cases[i][1] ? scratch_file(*state, traffic) : "");
        struct model_sample *sample = sample_from_text(cases[i][0], options);
        assert_string_equal(sample_loads(sample), cases[i][2]);
        sample_free(sample);
    }
}

static void sndlib_pixels_are_no_degrees(void **state) {
    static const char *const texts[] = {
        "?SNDlib native format\nNODES (\nA ( 10.00 20.00 )\n)\n",
        "<network><networkStructure><nodes coordinatesType='pixel'><node "
        "id='A'><coordinates><x>10.5</x>"
        "<y>20</y></coordinates></node></nodes></networkStructure></network>"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct model_sample *sample = sample_from_text(texts[i], "");
        sample_topology(sample);
        assert_int_equal(sample->model->nodes[0].position, POSITION_DRAWING);
        sample_free(sample);
    }
}

static void each_text_format_is_read_in_utf16(void **state) {
    (void)state;
    for (size_t i = 0; i + 1 < COUNT_OF(files); i++) {
        char text[2048] = "";
        FILE *file = fopen(files[i].path, "r");
        assert_true(fread(text, 1, sizeof text - 1, file) > 0);
        fclose(file);
        struct model_sample *sample = sample_from_encoded(text, "UTF-16");
        assert_string_equal(sample_topology(sample), files[i].topology);
        sample_free(sample);
    }
}

static void positions_lists_and_buffers_arrive(void **state) {
    (void)state;
    struct model_sample *gml = sample_from_file(NETWORKS "drawn.gml", NULL),
                        *json = sample_from_file(NETWORKS "node-link.json", NULL);
    struct model_sample *table = sample_from_file(NETWORKS "links.csv", NULL),
                        *xml = sample_from_file(NETWORKS "sndlib.xml", NULL);
    assert_true(gml->model->nodes[0].position == POSITION_DRAWING && gml->model->nodes[0].y == 20);
    assert_true(json->model->nodes[0].position == POSITION_GEOGRAPHIC &&
                json->model->nodes[0].y == 47.4);
    assert_int_equal(xml->model->nodes[1].position, POSITION_DRAWING);
    assert_string_equal(gml->model->title, "Three towns");
    assert_string_equal(gml->model->links[0].srlg, "duct,bridge");
    assert_string_equal(json->model->links[0].srlg, "duct,bridge");
    assert_near(link_buffer_bits(&table->model->links[0]), 1.5e7, 1e-12);
    assert_near(link_buffer_bits(&table->model->links[1]), 256e6, 0);
    sample_free(gml);
    sample_free(json);
    sample_free(table);
    sample_free(xml);
}

static void dialects_are_read(void **state) {
    static const struct {
        const char *text, *options, *topology, *warning;
    } cases[] = {
        {"graph[node[id 1]node[id 2]edge[source 1 target 2]directed 1]", "", "1 2 | 1>2", ""},
        {"graph [ node [ id 1 ] ] graph [ node [ id 2 ] ]", "graph=2", "2", ""},
        {"{\"links\":[{\"source\":1,\"target\":0}],\"nodes\":[{\"name\":\"a\"},{\"name\":\"b\"}],"
         "\"directed\":true}",
         "", "a b | b>a", ""},
        {"{\"nodes\":[{\"id\":[0,1]},{\"id\":\"NaN\"}],\"links\":[{\"source\":[0,1],\"target\":"
         "\"NaN\"}]}",
         "", "0,1 NaN | 0,1-NaN", ""},
        {"src,dst,bw\na,b,10\nb,a,20\n", "capacity-unit=Gbps", "a b | a>b=10G b>a=20G",
         "one direction"},
        {"src,dst\na,b\nb,a\nb,c\nc,d\nd,a\n", "", "a b c d | a-b b-a b-c c-d d-a",
         "a link of its own"},
        {"src,dst,directed\na,b,no\nb,a,no\n", "", "a b | a-b b-a", ""},
        {"Source,Target,Type\na,b,Directed\n", "", "a b | a>b", ""},
        {"from;to;capacity\n;;Mbps\na;b;1.234,5\nTotal;;9\n", "capacity-unit=Gbps",
         "a b | a-b=1.234G", "totals"},
        {"a;b;cap_gbps;igp\nx;y;2,5;1,5\n", "capacity-attr=cap_gbps weight-attr=igp",
         "x y | x-y=2.5G*1.5", ""},
        {"src,dst\nNew York,b\nb,new-york.\n", "", "New York b new-york. | New York-b b-new-york.",
         "3: 'New York' and 'new-york.' are read as two nodes"},
        {"src,dst,capacity\n\u00e9,R1,１０Ｇ\nＲ１,b,２．５G\nb,e\u0301,１\n", "",
         "\u00e9 R1 b | \u00e9-R1=10G R1-b=2.5G b-\u00e9=1", ""},
        {"graph [node [id \"\u00e9\"] node [id \"e\u0301\"] node [id 1]\n"
         "edge [source \"e\u0301\" target 1]]",
         "", "\u00e9 1 | \u00e9-1", "how Unicode encodes it"},
        {GRAPH(NODES_ABCD EDGE("a", "b", "") EDGE("b", "a", "") EDGE("b", "c", "")), "",
         "a b c d | a>b b>a b-c", "2 of the 3 edges"},
        {GRAPH(NODES_AB EDGE("a", "b", "") EDGE("b", "a", "")), "undirected", "a b | a-b b-a", ""},
        {"src,dst,Oper Status\na,b,up\na,b,Planned\nb,c,admin-down\n", "", "a b c | a-b",
         "left out 2 links"},
        {GRAPH(NODES_AB "<node id='c' enabled='false'/>" EDGE("a", "b", "") EDGE("b", "c", "")), "",
         "a b c | a-b", "'b' to 'c' (enabled false)"},
        {"src,dst,ifSpeed\na,b,4294967295\n", "", "a b | a-b=4.295G", "is the ceiling"},
        {"src,dst,speed\na,b,1410065408\n", "", "a b | a-b=1.41G", "what is left of 10G"},
        {" to_node  from_node   capacity\n a  b \t 10G \n\"c d\"   b  1G\n", "",
         "b a c d | b-a=10G b-c d=1G", ""},
        {"source target\na b\n", "", "a b | a-b", ""},
        {"{\"nodes\":{\"A\":{\"kind\":\"linux\"},\"B\":{}},\"links\":[{\"a\":{\"node\":\"A\"},"
         "\"z\":{\"node\":\"B\"}},{\"endpoints\":{\"a\":{\"node\":\"A\"},\"z\":{\"node\":\"B\"}}}]"
         "}",
         "", "A B | A-B A-B", ""},
        {"graph [node [ID \"x\" id 0 label \"Z&uuml;rich &Eacute;&yuml;\"] node [id 1 ID \"y\"]\n"
         "edge [source 0 target 1 Source \"survey\" directed 1]]",
         "", "Zürich Éÿ 1 | Zürich Éÿ-1", ""},
        {"Graph [Node [ID 0] Node [ID 1] Edge [Source 0 Target 1]]", "", "0 1 | 0-1", ""},
        {"src,dst,IGP metric\nx,y,1\ny,z,5\n", "", "x y z | x-y y-z",
         "--weight-attr 'IGP metric' "},
        {"src,dst\n1.11,11.1\n", "", "1.11 11.1 | 1.11-11.1", ""},
        {"src,dst,port speed\nx,y,1G\n", "", "x y | x-y", "--capacity-attr"},
        {"src,dst,metric\nx,y,1\ny,z,5\n", "", "x y z | x-y y-z", "--weight-attr metric"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct model_sample *sample = sample_from_text(cases[i].text, cases[i].options);
        assert_string_equal(sample_topology(sample), cases[i].topology);
        assert_contains(sample->scratch->warnings, cases[i].warning);
        assert_true(*cases[i].warning || !*sample->scratch->warnings);
        sample_free(sample);
    }
}

static void assert_demands(struct scratch *scratch, const char *traffic, const char *options,
                           const char *loads, const char *warning) {
    char all[512];
    snprintf(all, sizeof all, SESSIONS "%s %s%s", options, traffic ? "traffic=" : "",
             traffic ? scratch_file(scratch, traffic) : "");
    struct model_sample *sample = sample_from_text("a,b,bw\nA,B,1T\nB,C,1T\n", all);
    assert_contains(sample_loads(sample), loads);
    assert_contains(sample->scratch->warnings, warning);
    assert_true(*warning || !*sample->scratch->warnings);
    sample_free(sample);
}

#define TOTEM(from, to)                                           \
    "<TrafficMatrixFile><IntraTM><src id='" from "'><dst id='" to \
    "'>2</dst></src></IntraTM></TrafficMatrixFile>"

static void lists_of_demands_serve_as_traffic(void **state) {
    assert_demands(*state, NULL, DEMANDS "totem.xml", "A>B=2.55e+07 B>A=1e+06", "diagonal");
    assert_demands(*state, NULL, DEMANDS "sndlib.txt traffic-unit=Gbps", "A>B=5e+08 B>A=2.05e+07",
                   "");
    assert_demands(*state, NULL, "traffic=" NETWORKS "sndlib.xml", "A>B=5e+08 B>A=2.05e+07", "");
    assert_demands(*state, NULL, "traffic=" NETWORKS "node-link.json traffic-unit=k",
                   "A>B=6500 B>A=6500", "both ways");
    assert_demands(*state, TOTEM("A", "B"), "", "A>B=2000 B>A=0", "read in kbit/s");
    assert_demands(*state, TOTEM("A", "B"), "traffic-unit=Mbps demands=both-ways",
                   "A>B=2e+06 B>A=2e+06", "");
    assert_demands(*state, TOTEM("0", "1"), "", "A>B=2000 B>A=0",
                   "0 is taken for its first node, 'A'");
    assert_demands(*state, TOTEM("3", "2"), "", "B>C=0 C>B=2000", "1 is taken for its first node");
}

static void repeated_pairs_are_pointed_out_or_combined(void **state) {
    assert_demands(*state, NULL, DEMANDS "readings.csv combine=sum", "A>B=1.2e+10 B>A=1e+09",
                   "'time'");
    assert_demands(*state, NULL, DEMANDS "readings.csv combine=mean", "A>B=3e+09 B>A=1e+09",
                   "'time'");
    assert_demands(*state, NULL, DEMANDS "readings.csv combine=max", "A>B=5e+09 B>A=1e+09",
                   "'time'");
    assert_demands(*state, "id,date,src,dst,load\n1,Mon,A,B,3\n2,Tue,A,B,4\n", "", "A>B=7 ",
                   ":3: added 1 repeated demand");
    assert_demands(*state, "id,src,dst,load\n1,A,B,3\n2,A,B,4\n", "combine=max", "A>B=4 ",
                   "--series");
    assert_demands(*state, "src,dst,load\nA,B,3\nA,B,4\n", "", "A>B=7 ", "--combine");
    assert_demands(*state, "name,src,dst,load\nx,A,B,3\ny,A,B,4\nx,A,B,5\n", "combine=mean",
                   "A>B=8 ", "");
    char table[1024] = "src,dst,load\n";
    for (int load = 40; load > 0; load--)
        snprintf(table + strlen(table), sizeof table - strlen(table), "A,B,%d\n", load);
    assert_demands(*state, table, "combine=p95", "A>B=38 ", "--series");
}

static void amounts_and_remarks_are_pointed_out(void **state) {
    assert_demands(*state, "src,dst,volume\nA,B,3\n", "", "A>B=3 ", "sounds like an amount");
    assert_demands(*state, "src,dst,traffic (Gbit)\nA,B,3\n", "", "A>B=3e+09 ",
                   "sounds like an amount");
    assert_demands(*state, "bytes,A,B\nA,0,3\nB,1,0\n", "", "A>B=3 ", "sounds like an amount");
    assert_demands(*state, "src,dst,volume (Mbps)\nA,B,3\n", "traffic-unit=Gbps", "A>B=3e+06 ", "");
    assert_demands(*state, "src,dst,volume\nA,B,3\n", "traffic-unit=GB/5min", "A>B=8e+07 ", "");
    assert_demands(*state, "Gbit/s,A,Owner,B,Remarks\nA,,2nd floor,12,5\nB,7.5,,,\n", "",
                   "A>B=1.2e+10 B>A=7.5e+09", "ignored the columns 'Owner' and 'Remarks'");
}

static void bad_files_are_refused_at_their_line(void **state) {
    static const char *const cases[][2] = {
        {"graph [\nnode [ id 1 label \"a ]\n]", ":2: a quote"},
        {"graph [\nnode [ label \"a\" ] ]", ":2: this node has no id"},
        {"graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]",
         ":2: this edge ends at the undeclared node '2'"},
        {"graph [ node [ id 1 ]", "cut short"},
        {"graph [ ] graph [ ]", "--graph"},
        {"{\"nodes\": [\n{\"id\": 1,\n}]}", ":3: malformed JSON"},
        {"{\"nodes\": [{\"id\": 1}", "cut short"},
        {"{\"nodes\": []}", "no node-link network"},
        {"{\"elements\": {}}", "Cytoscape JSON"},
        {"{\"graph\": {\"demands\": {\"a\": {\"b\": -1}}}}", "the demand '-1'"},
        {"NODES 2\nlabel x y\na 0 0\nEDGES 0\n", ":4: expected item 2 of the 2"},
        {"NODES 1\nlabel y x\na 0 0\n", ":2: expected the headings"},
        {"DEMANDS 1\nlabel src dest bw\nd 0 1 5\n", "give this one to --traffic"},
        {"?SNDlib native format\nNODES (\na b\n)\nLINKS (\nl ( a b ) 1 ( )\n)",
         ":6: found '(' but expected a number"},
        {"<network><demands><demand><source>a</source><target>b</target><demandValue>1</"
         "demandValue></demand></demands></network>",
         "unknown node 'a'"},
        {"source,target,capacity\na,b,fast\n", ":2: capacity 'fast'"},
        {"source,target\na,\n", ":2: this link has no target"},
        {"source,target,load,beta\na,b,1,1\n", "a table of traffic"},
        {"<?xml version='1.0'?><!-- > --><g:gexf/>", "this is a GEXF graph"},
        {"digraph G {\na -> b }", "Graphviz"},
        {"A,B,10G\nB,C,10G\n", "expected a header"},
        {"*Vertices 2\n", "Pajek"},
        {"\xD4\xC3\xB2\xA1", "packet capture"},
        {TOTEM("a", "b"), "this is a TOTEM traffic matrix"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, BUFTAIL_BAD_INPUT, cases[i][1]);
    char nested[4096] = "graph [ ";
    for (size_t used = strlen(nested); used + 5 < sizeof nested; used += 4)
        memcpy(nested + used, "a [ ", 5);
    assert_refused(nested, NULL, BUFTAIL_BAD_INPUT, "nested more than");
}

/* The text, then `count` numbered items. */
static struct model_sample *read_repeated(struct scratch *scratch, const char *start,
                                          const char *before, const char *after, int count,
                                          const char *end) {
    const char *path = scratch_file(scratch, start);
    FILE *file = fopen(path, "a");
    for (int i = 0; i < count; i++)
        fprintf(file, "%s%d%s", before, i, after);
    fputs(end, file);
    fclose(file);
    return sample_from_file(path, NULL);
}

static void the_limits_hold_in_every_format(void **state) {
    static const char *const floods[][3] = {
        {"graph [\n", "node [ id ", " ]\n"}, {"{\"nodes\": [", "{\"id\": ", "},"},
        {"src,dst\n", "hub,n", "\n"},        {"NODES 300000\nlabel x y\n", "n", " 0 0\n"},
        {"?SNDlib\nNODES (\n", "n", "\n"},   {"<network><nodes>", "<node id='", "'/>"}};
    for (size_t i = 0; i < COUNT_OF(floods); i++) {
        struct model_sample *sample =
            read_repeated(*state, floods[i][0], floods[i][1], floods[i][2], MOST_NODES + 1, "");
        assert_contains(buftail_error_message(sample->ctx), "more than 200000 nodes");
        sample_free(sample);
    }
    struct model_sample *sample =
        read_repeated(*state, "graph [ node [ id 1 ", "course ", " ", 1000, "] ]");
    assert_string_equal(sample_topology(sample), "1");
    assert_contains(sample->scratch->warnings, "the list 'course' is cut");
    sample_free(sample);
}

static void demands_without_sessions_cannot_be_studied(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_file(NETWORKS "sndlib.txt", "link-capacity=10G");
    assert_null(buftail_analyze(sample->ctx, sample->model));
    assert_contains(buftail_error_message(sample->ctx), "--rate and --beta");
    sample_free(sample);
}

#define SHARED "../shared/data/"

static void assert_published_loads(const char *path) {
    struct model_sample *sample = sample_from_file(path, SESSIONS "link-capacity=10G");
    assert_succeeds(sample->ctx, sample_route(sample, 0));
    const struct queue *queues = sample->network->queues;
    json_t *root = json_load_file(path, 0, NULL);
    double most = 0;
    for (int q = 0; q < sample->network->queue_count; q++)
        most = fmax(most, queues[q].load);
    for (int q = 0; q < sample->network->queue_count; q++) {
        const json_t *edge = json_array_get(json_object_get(root, "edges"), (size_t)queues[q].link);
        bool forward = queues[q].node == sample->model->links[queues[q].link].from;
        double percent = json_number_value(
            json_object_get(json_object_get(edge, forward ? "ecmp_fwd" : "ecmp_bwd"), "org"));
        assert_true(fabs(100 * queues[q].load / most - percent) < 0.0051);
    }
    json_decref(root);
    sample_free(sample);
}

static void topohub_loads_match_the_published_ones(void **state) {
    (void)state;
    if (access(SHARED "topohub", R_OK) != 0)
        skip();
    assert_published_loads(SHARED "topohub/polska.json");
    assert_published_loads(SHARED "topohub/germany50.json");
}

static void repetita_files_are_routed(void **state) {
    (void)state;
    glob_t found;
    if (glob(SHARED "repetita/*.graph", 0, NULL, &found) != 0)
        skip();
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char options[256];
        const char *path = found.gl_pathv[i];
        snprintf(options, sizeof options, SESSIONS "traffic=%.*s.0000.demands",
                 (int)(strrchr(path, '.') - path), path);
        struct model_sample *sample = sample_from_file(path, options);
        assert_succeeds(sample->ctx, sample_route(sample, 0));
        double peak = 0;
        for (int q = 0; q < sample->network->queue_count; q++)
            peak =
                fmax(peak, sample->network->queues[q].load / sample->network->queues[q].capacity);
        /* The demands are scaled so that the best routing peaks at 90 %. */
        assert_true(peak > 0.89 && peak < 5);
        sample_free(sample);
    }
    globfree(&found);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_limits_hold_in_every_format),
        scratch_test(routes_follow_what_the_igp_says),
        scratch_test(sndlib_pixels_are_no_degrees),
        scratch_test(each_format_is_read_and_converts_to_graphml),
        cmocka_unit_test(each_text_format_is_read_in_utf16),
        cmocka_unit_test(positions_lists_and_buffers_arrive),
        cmocka_unit_test(dialects_are_read),
        scratch_test(lists_of_demands_serve_as_traffic),
        scratch_test(repeated_pairs_are_pointed_out_or_combined),
        scratch_test(amounts_and_remarks_are_pointed_out),
        cmocka_unit_test(bad_files_are_refused_at_their_line),
        cmocka_unit_test(demands_without_sessions_cannot_be_studied),
        cmocka_unit_test(topohub_loads_match_the_published_ones),
        cmocka_unit_test(repetita_files_are_routed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

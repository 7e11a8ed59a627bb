/* One table in the forms that spreadsheets and people give it. */
#include "reports/write/csv.h"
#include "support/table/lines.h"
#include "tests/topology/traffic_files.h"

#include <stdlib.h>
#include <string.h>

#define HEADER "name,source,target,load,rate,beta"
#define WEB "web,A,Zürich,1234500,2500,0.5"
#define VOICE "voice,New York,B,64000,8,inf"
#define CLEAN HEADER "\n" WEB "\n" VOICE "\n"

static const char expected[] = "web|A..Zürich|1234500|2500|0.5;voice|New York..B|64000|8|inf;";

static void reads_each_layout_without_a_warning(void **state) {
    static const char *const forms[] = {
        CLEAN,
        "\xEF\xBB\xBF" CLEAN,
        HEADER "\r\n" WEB "\r\n" VOICE "\r\n\x1A",
        HEADER "\r" WEB "\r" VOICE,
        "\n,,,\n" HEADER ",,\n\n" WEB ",,\n , ,\n" VOICE "\n\n",
        "# load, rate and \"beta\n" HEADER "\n# off: " WEB "\n" WEB "\n#note\n" VOICE,
        "# " CLEAN,
        HEADER "\n----,,,-,-,-\n" WEB "\n" VOICE,
        HEADER "\n-,,,[kbit/s],bit/s,-\nweb,A,Zürich,1234.5,2500,0.5\nvoice,New York,B,64,8,inf",
        HEADER "\n" WEB "\n\xEF\xBB\xBF" HEADER "\n" VOICE,
        "," HEADER "\n0," WEB "\n1," VOICE,
        "sep=;\nname;source;target;load;rate;beta\nweb;A;Zürich;1234500;2500;0,5\nvoice;New "
        "York;B;64000;8;Inf",
        "name\tsource\ttarget\tload\trate\tbeta\n\"web\"\tA\tZürich\t1234500\t2500\t.5\nvoice\tNew "
        "York\tB\t64000\t8\t∞",
        " NAME | Src | Dst | Demand | Session Rate | Beta\n web | a | ZÜRICH\xC2\xA0| 1234500 | "
        "2500 | 0.5\nvoice|new york|b|6.4E+04|8|INF",
        "\"Class\",\"From\",\"To\",\"Load\n(Mbps)\",\"rate_kbps\",\"alpha\"\n\"web\",\" A "
        "\",\"Zürich\",\"1.2345\",\"2.5\",\"1.5\"\nvoice,New York,B,64k,8 bit/s,inf",
        "beta;Rate [B/s];Load in "
        "kbit/s;destination;origin;name\n0,5;312,5;1.234,5;Zürich;A;web\ninf;1;64;B;New York;voice",
        HEADER "\nweb,A,Zürich,\"1,234,500.0\",2 500,0.5\nvoice,New York,B,64'000,8,inf",
        HEADER "\nweb,A,Zürich,\"12,34,500\",\"2\xE2\x80\xAF"
               "500,0\",\"0,5\"\n" VOICE,
    };
    struct scratch *scratch = *state;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_traffic(traffic_from_text(scratch, forms[i]), expected);
        assert_string_equal(scratch->warnings, "");
    }
}

static void says_what_it_ignores_or_infers(void **state) {
    static const struct refusal forms[] = {
        {"Traffic, March \"24\nSource: NOC\n\n" CLEAN,
         ":4: this is the header; 2 lines above it ignored"},
        {HEADER ",owner\n" WEB ",\"a\nb\"\n" VOICE, "ignored the column 'owner'"},
        {HEADER ",demand\n" WEB ",1\n" VOICE ",2", "ignored the column 'demand'"},
        {CLEAN "Total,,,1298500,2508,inf\n", ":4: skipped 1 line of totals"},
        {CLEAN "idle,A,B,0,,\nspare,B,A,0,,\n", ":4: skipped 2 zero demands"},
        {HEADER "\nvoice,A,B,0,\"1,000\",\n" WEB "\n" VOICE,
         "'1,000' is read as a thousands separator"},
        {"name;src;dst;load;rate;beta\nweb;A;Zürich;1234500;2.500;0,5\nvoice;New "
         "York;B;64.000;8;inf",
         "'2.500' is read as a thousands separator"},
    };
    struct scratch *scratch = *state;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_traffic(traffic_from_text(scratch, forms[i].text), expected);
        assert_contains(scratch->warnings, forms[i].reason);
    }
}

static void reads_each_encoding(void **state) {
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "CP1252"};
    struct scratch *scratch = *state;
    assert_traffic(traffic_from_file(scratch, scratch_gzip(scratch, CLEAN, 1)), expected);
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        assert_traffic(traffic_from_file(scratch, scratch_encoded(scratch, CLEAN, encodings[i])),
                       expected);
    assert_contains(scratch->warnings, ":2: the text is not UTF-8 and is read as Windows-1252");
    assert_true(buftail_option_set(scratch->ctx, "encoding", "cp1250"));
    assert_traffic(
        traffic_from_file(scratch, scratch_encoded(scratch, HEADER "\nw,A,Łódź,1,2,3", "CP1250")),
        "w|A..Łódź|1|2|3;");
}

/* Rows of odd length move characters and line ends across every border between pieces. */
static void reads_long_files_in_pieces(void **state) {
    enum { ROWS = 70000 };
    static const char row[] = ",Łódź,Zürich,1,2,0.5\r\n";
    char *text = allocate(((struct scratch *)*state)->ctx, ROWS + 2, sizeof row);
    char *end = stpcpy(text, HEADER "\r\n");
    for (int i = 0; i < ROWS; i++)
        end = stpcpy(end, row);
    const char *paths[] = {scratch_file(*state, text), scratch_encoded(*state, text, "UTF-16")};
    free(text);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        buftail_model *model = traffic_from_file(*state, paths[i]);
        assert_int_equal(model->class_count, ROWS);
        assert_int_equal(model->classes[ROWS - 1].origin.line, ROWS + 1);
        assert_string_equal(model->classes[ROWS - 1].name, "Łódź to Zürich#70000");
        buftail_model_free(model);
    }
}

static void an_option_settles_an_ambiguous_number(void **state) {
    static const char text[] = "route;load;rate;beta\nA;1.250;2;1\n";
    struct scratch *scratch = *state;
    assert_traffic_refused(scratch,
                           (const struct refusal[]){{text, ":2: load '1.250' is ambiguous"}, {0}});
    assert_true(buftail_option_set(scratch->ctx, "decimal-mark", "comma"));
    assert_traffic(traffic_from_text(scratch, text), "A|A|1250|2|1;");
    assert_true(buftail_option_set(scratch->ctx, "decimal-mark", "point"));
    assert_traffic(traffic_from_text(scratch, text), "A|A|1.25|2|1;");
}

static void refuses_what_it_cannot_be_sure_of(void **state) {
    static const struct refusal refusals[] = {
        {"", "the file is empty"},
        {"web,1,2\n", "found 'web,1,2' but expected a header"},
        {"PK\3\4", "save the sheet as CSV"},
        {HEADER "\n", ":1: there is no traffic"},
        {HEADER "\nw,A,B,\"1,250\",2,1", "no other number shows which"},
        {HEADER "\nw,A,B,1.250,\"2,5\",0.5", "other numbers use both marks"},
        {HEADER "\nw,A,B,1.25.0,2,1", "groups of thousands"},
        {HEADER "\nw,A,B,1,2,0,5", ":2: '5' stands in column 7"},
        {CLEAN "\"w,A,B,1,2,3\n", ":4: a quote"},
        {CLEAN "5\" disk,A,B,1,2,3\n", ":4: this row has a stray"},
        {CLEAN "caf\xE9,A,B,1,2,3\n", ":4: the byte 0xE9 is not valid UTF-8"},
        {HEADER "\n,,,Mbps,pps,\n", ":2: rate 'pps'"},
        {HEADER ",Load\n", "'Load' gives the load a second time"},
        {"route,load (pps)\nA,1", "the unit in 'load (pps)'"},
        {0}};
    assert_traffic_refused(*state, refusals);
}

static void refuses_an_endless_line(void **state) {
    char *text = allocate(((struct scratch *)*state)->ctx, LONGEST_LINE + 2, 1);
    memset(text, 'x', LONGEST_LINE + 1);
    assert_traffic_refused(*state, (const struct refusal[]){{text, "limit of 1 MiB"}, {0}});
    free(text);
}

static void reads_its_own_csv_back_unchanged(void **state) {
    static const char *const names[] = {"=1+1", "-x",  "@a",       "'=b",  "''+c",
                                        "'d",   "\te", "f, \"g\"", "h\ni", "#j"};
    struct scratch *scratch = *state;
    const char *path = scratch_file(scratch, "");
    struct report out = {.ctx = scratch->ctx, .stream = fopen(path, "w")};
    csv_header(&out, "name,route,load,rate,beta");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        csv_text(&out, names[i]);
        csv_text(&out, "A");
        for (int number = 1; number <= 3; number++)
            csv_number(&out, number);
        csv_end_row(&out);
    }
    fclose(out.stream);
    arena_free(&out.arena);
    buftail_model *model = traffic_from_file(scratch, path);
    assert_int_equal(model->class_count, COUNT_OF(names));
    for (int c = 0; c < model->class_count; c++)
        assert_string_equal(model->classes[c].name, names[c]);
    buftail_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(reads_each_layout_without_a_warning),
        scratch_test(says_what_it_ignores_or_infers),
        scratch_test(reads_each_encoding),
        scratch_test(reads_long_files_in_pieces),
        scratch_test(an_option_settles_an_ambiguous_number),
        scratch_test(refuses_what_it_cannot_be_sure_of),
        scratch_test(refuses_an_endless_line),
        scratch_test(reads_its_own_csv_back_unchanged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Each tool's layout. 125,000,000 bytes a second are 1 Gbit/s, as are 37.5e9 bytes in 5 minutes. */
#include "tests/topology/time/history.h"

#include <string.h>

#define ON_R1 "interfaces", "device,interface,link\nr1,et-0/0/1,A>B\nr1,et-0/0/10,A\n"

static void rrdtool_fetch_holds_bytes_and_stamps_the_end(void **state) {
    const struct traffic_history *history =
        READ("counters", "A>B=   INOCTETS OUTOCTETS INERRORS OUTUCASTPKTS\n\n"
                         "1772323500: 1.25e+08 2,5e+08 7 7\n1772323800: -nan nan 7 7\n"
                         "1772324100: 2.5e+08 3.75e+08 7 7\n1772324400: -nan -nan nan nan\n");
    assert_rates("A>B", 2, NAN, 3);
    assert_rates("B>A", 1, NAN, 2);
    assert_near(history->period.start, MARCH_1, 0);
    assert_int_equal(history->unmatched_count, 0);
    assert_not_warned("unit");
    READ("counters", "A>B= in out\n\n1772323500: 0 1.25e8\n1772323800: 0 2.5e8\n");
    assert_rates("A>B", 1, 2);
    assert_warned("names no unit, and is read in bytes");
    assert_refused("1 values for 2 names", "counters", "A>B= in out\n\n1772323500: 0\n");
}

static void xport_counts_its_rows_from_the_start(void **state) {
    READ("counters", "<xport><meta><start>1772323500</start><step>300</step><legend><entry>A&gt;B "
                     "(bit/s)</entry></legend></meta>\n<data><row><v>1e9</v></row><row><v>NaN</v>"
                     "</row><row><v>2e9</v></row></data></xport>");
    assert_rates("A>B", 1, NAN, 2);
    READ("counters", "A>B={\"meta\":{\"start\":1772323500,\"step\":300,\"legend\":[\"in\"]},\n"
                     "\"data\":[[1e9],[null],[2e9]]}");
    assert_rates("B>A", 1, NAN, 2);
    assert_warned("names no unit");
    assert_refused("rrdtool fetch", "counters", "<?xml version='1.0'?>\n<rrd></rrd>");
}

static void cacti_names_the_interface_and_the_unit_in_its_preamble(void **state) {
    READ(ON_R1, "counters",
         "\xEF\xBB\xBF\"Titel\",\"r1 - Traffic - et-0/0/1\"\n\"Achse\",\"bytes per second\"\n"
         "\"Start Date\",\"2026-03-01 00:05:00\"\n\"Step\",\"300\"\n\"\"\n"
         "\"Datum\",\"Inbound\",\"col2-cdefa\",\"Outbound\",\"Outbound Peak\"\n"
         "\"2026-03-01 00:05:00\",\"1.25e8\",\"9\",\"2.5e8\",\"9e8\"\n"
         "\"2026-03-01 00:10:00\",\"2.5e8\",\"9\",\"NaN\",\"9e8\"\n");
    assert_rates("B>A", 1, 2);
    assert_rates("A>B", 2, NAN);
}

static void prometheus_gives_counts_or_rates(void **state) {
    const struct traffic_history *history = READ(
        ON_R1, "counters",
        "{\"status\":\"success\",\"data\":{\"resultType\":\"matrix\",\"result\":[\n"
        "{\"metric\":{\"__name__\":\"ifHCInOctets\",\"instance\":\"r1.example.net:161\",\"ifName\":"
        "\"et-0/0/1\"},\"values\":[[1772323200,\"5\"],[1772323500,\"37500000005\"],[1772323800,"
        "\"112500000005\"]]},{\"metric\":{\"__name__\":\"ifHCInOctets\",\"instance\":\"r9\","
        "\"ifName\":\"et-0/0/1\"},\"values\":[]}]}}");
    assert_rates("B>A", 1, 2);
    assert_string_equal(history->unmatched[0], "ifHCInOctets r9 et-0/0/1");
    READ(ON_R1, "counters",
         "{\"data\":{\"result\":[{\"metric\":{\"instance\":\"r1\",\"ifName\":\"et-0/0/1\"},\n"
         "\"values\":[[1772323500,\"1e9\"],[1772323800,\"NaN\"],[1772324100,\"2e9\"]]}]}}");
    assert_warned("names no unit");
    assert_refused("exceeded", "counters", "{\"status\":\"error\",\n\"error\":\"exceeded\"}");
    assert_refused("query_range", "counters", "{\"data\":{\"result\":[\n{\"metric\":{}}]}}");
}

static void grafana_names_its_columns_by_tags_or_legends(void **state) {
    READ(ON_R1, "counters",
         "sep=,\n\"Time\",\"ifHCOutOctets{ifName=\"\"et-0/0/1\"\", instance=\"\"r1\"\"}\","
         "\"r1 et-0/0/10 in\"\n1772323200000,0,3 Gb/s\n1772323500000,37500000000,500 Mb/s\n"
         "1772323800000,112500000000,\n");
    assert_rates("A>B", 1, 2);
    assert_rates("A:in", 3, 0.5);
    READ("counters", "Series;Time;Value\nA>B;2026-03-01T00:00:00Z;1e9\n"
                     "A>B;2026-03-01T00:05:00Z;2e9\n");
    assert_rates("A>B", 1, 2);
}

static void influxdb_changes_its_header(void **state) {
    READ(ON_R1, "counters",
         "#group,false,false\n#datatype,string,long\n,result,table,_start,_time,_value,_field,host,"
         "ifName\n,,0,x,2026-03-01T00:05:00Z,1e9,bits_out,r1,et-0/0/1\n"
         ",,0,x,2026-03-01T00:10:00Z,2e9,bits_out,r1,et-0/0/1\n\n#group,false,false\n"
         ",result,table,ifName,host,_field,_value,_time,_start,_stop\n"
         ",,1,et-0/0/1,r1,bits_in,3e9,2026-03-01T00:05:00Z,x,y\n");
    assert_rates("A>B", 1, 2);
    assert_rates("B>A", 3, NAN);
    READ(ON_R1, "counters",
         "name,tags,time,ifHCInOctets\nsnmp,\"host=r1,ifName=et-0/0/1\",1772323200000000000,0\n"
         "snmp,\"host=r1,ifName=et-0/0/1\",1772323500000000000,37500000000\n");
    assert_rates("B>A", 1);
}

static void zabbix_names_only_items(void **state) {
    READ("interfaces", "device,interface,link\nr1,41,A>B\nB,42,A>B\n", "counters",
         "{\"jsonrpc\":\"2.0\",\"result\":[{\"itemid\":\"41\",\"clock\":\"1772323803\",\"value\":"
         "\"2000000000\"},\n{\"itemid\":\"41\",\"clock\":\"1772323501\",\"value\":\"1000000000\"},"
         "{\"itemid\":\"42\",\"clock\":\"1772324102\",\"value\":\"3000000000\"}],\"id\":1}");
    assert_rates("A>B", 1, 2, 3);
}

static void prtg_has_raw_columns_and_sums(void **state) {
    const struct traffic_history *history = READ(
        "counters",
        "A>B=Date Time,Date Time(RAW),Traffic Total (speed)(RAW),Traffic In (volume)(RAW),Traffic "
        "In (speed),Traffic In (speed)(RAW),Traffic Out (speed)(RAW),Coverage\n"
        "3/1/2026 1:00:00 AM - 1:05:00 AM,46082.0034722222,9,9,\"1,000 Mbit/s\",1.25e8,2.5e8,100 "
        "%\n"
        "3/1/2026 1:05:00 AM - 1:10:00 AM,46082.0069444444,9,9,\"2,000 Mbit/s\",2.5e8,,100 %\n"
        "Sums (of 2 values),,9,9,,,,\nAverages (of 2 values),,9,9,9,9,9,9\n");
    assert_rates("B>A", 1, 2);
    assert_rates("A>B", 2, NAN);
    assert_near(history->period.start, MARCH_1, 0);
}

#define MRTG_START                                                                   \
    "A>B=1772324110 99 99\n1772324110 1 1 1 1\n1772324100 125000000 375000000 9 9\n" \
    "1772323800 125000000 250000000 9 9\n1772323500 125000000 125000000 9 9\n"

static void mrtg_runs_backwards_in_widening_steps(void **state) {
    READ("counters", MRTG_START "1772323200 5 5 9 9\n1772321400 5 5 9 9\n");
    assert_rates("A>B", 1, 2, 3);
    assert_warned("--slot 1800");
    READ("counters", MRTG_START "1772323200 0 0 0 0\n1772322900 0 0 0 0\n1772321400 0 0 0 0\n");
    assert_rates("B>A", 1, 1, 1);
    assert_not_warned("--slot");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(rrdtool_fetch_holds_bytes_and_stamps_the_end),
        scratch_test(xport_counts_its_rows_from_the_start),
        scratch_test(cacti_names_the_interface_and_the_unit_in_its_preamble),
        scratch_test(prometheus_gives_counts_or_rates),
        scratch_test(grafana_names_its_columns_by_tags_or_legends),
        scratch_test(influxdb_changes_its_header),
        scratch_test(zabbix_names_only_items),
        scratch_test(prtg_has_raw_columns_and_sums),
        scratch_test(mrtg_runs_backwards_in_widening_steps),
    };
    return cmocka_run_group_tests(tests, NULL, forget_history);
}

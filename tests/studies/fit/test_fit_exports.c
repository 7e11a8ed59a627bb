/* The same flows as each producer writes them, and with the bad records that exporters make. */
#include "tests/studies/fit/flow_trace.h"

#include <math.h>
#include <string.h>
#include <time.h>

/* Flow i starts 10 i seconds after noon, lasts 2 + i % 7 seconds, and sends 2 Mbit/s. The 70 flows
 * then carry 700 Mbit, and their starts cover 690 s. */
enum { FLOWS = 70 };
#define NOON 1709294400.0

static void put_date(FILE *file, const char *format, double seconds) {
    char text[40];
    time_t moment = (time_t)seconds;
    struct tm parts;
    gmtime_r(&moment, &parts);
    if (*format == 'd')
        strftime(text, sizeof text, "%d/%m/%Y %I:%M:%S %p", &parts);
    else
        strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", &parts);
    fputs(text, file);
}

/* In the pattern, a letter after '$' stands for one of the flow's figures. */
static void put_flow(FILE *file, const char *pattern, int i) {
    double start = NOON + 10 * i, duration = 2 + i % 7, bytes = 250e3 * duration;
    double uptime = fmod(4294667296.0 + 1e4 * i, 4294967296.0);
    static const char letters[] = "sedrbkfgpuv";
    const double figures[] = {start,
                              start + duration,
                              duration,
                              start - NOON,
                              bytes,
                              bytes / 1000,
                              bytes / 5,
                              bytes * 0.8,
                              40000 + i,
                              uptime,
                              fmod(uptime + 1000 * duration, 4294967296.0)};
    for (const char *c = pattern; *c; c++) {
        if (*c != '$')
            fputc(*c, file);
        else if (strchr(letters, *++c))
            fprintf(file, "%.0f", figures[strchr(letters, *c) - letters]);
        else
            put_date(file, *c == 'D' ? "day first" : "year first",
                     *c == 'E' ? start + duration : start);
    }
    fputc('\n', file);
}

static void assert_the_flows(const struct flow_trace *trace) {
    assert_int_equal(fitted_count(trace), 1);
    assert_near(fitted_number(trace, 0, "flows"), FLOWS, 0);
    assert_near(fitted_number(trace, 0, "rate"), 2e6, 1e-6);
    assert_near(fitted_number(trace, 0, "duration"), 5, 1e-6);
    assert_near(fitted_number(trace, 0, "load"), 700e6 / 690, 1e-6);
}

static const struct {
    const char *layout, *header, *pattern, *footer;
} exports[] = {
    {"Zeek",
     "#separator "
     "\\x09\n#path\tconn\n#fields\tts\tuid\tid.orig_h\tid.orig_p\tid.resp_h\tid.resp_"
     "p\tservice\tduration\torig_bytes\tresp_bytes\torig_ip_bytes\tresp_ip_bytes\n#"
     "types\ttime\tstring\n",
     "$s.000000\tC\t192.0.2.1\t$p\t192.0.2.2\t443\t-\t$d.000000\t1\t1\t$f\t$g",
     "#close\t2024-03-01-13-00-00\n"},
    {"Zeek", "",
     "{\"ts\":$s.0,\"uid\":\"C\",\"id.orig_h\":\"::1\",\"id.resp_h\":\"::2\",\"duration\":$d,"
     "\"orig_ip_bytes\":$f,\"orig_bytes\":1,\"resp_bytes\":1,\"resp_ip_bytes\":$g}",
     ""},
    {"nfdump csv-fast",
     "cnt,af,firstSeen,lastSeen,proto,srcAddr,srcPort,dstAddr,dstPort,packets,bytes\n",
     "1,2,$s000,$e000,6,192.0.2.1,$p,192.0.2.2,443,$k,$b", ""},
    {"nfdump JSON", "[\n",
     "{\n \"export_sysid\" : 1,\n \"first\" : \"$S.000\",\n \"last\" : \"$E.000\",\n \"in_bytes\" "
     ": $b\n},",
     "]\n"},
    {"goflow2", "",
     "{\"time_received_ns\":1,\"sampling_rate\":1000,\"time_flow_start_ns\":$s000000000,\"time_"
     "flow_end_ns\":$e000000000,\"bytes\":$k,\"as_path\":[1]}",
     ""},
    {"goflow", "", "{\"TimeFlowStart\":$s,\"TimeFlowEnd\":$e,\"Bytes\":$b,\"SamplingRate\":0}", ""},
    {"pmacct",
     "SRC_IP,DST_IP,SRC_PORT,DST_PORT,PROTOCOL,TIMESTAMP_START,TIMESTAMP_END,PACKETS,BYTES\n",
     "192.0.2.1,192.0.2.2,$p,443,tcp,$S.000000,$E.000000,$k,$b", ""},
    {"pmacct", "",
     "{\"event_type\": \"purge\", \"ip_src\": \"::1\", \"ip_dst\": \"::2\", \"timestamp_start\": "
     "\"$s.000000\", \"timestamp_end\": \"$e.000000\", \"bytes\": $b}",
     ""},
    {"nfstream",
     "id,src_ip,dst_ip,bidirectional_first_seen_ms,bidirectional_last_seen_ms,bidirectional_"
     "duration_ms,bidirectional_bytes,src2dst_bytes,application_name\n",
     "0,::1,::2,$s000,$e000,$d000,$b,$f,TLS", ""},
    {"flow-tools", "#:unix_secs,unix_nsecs,sysuptime,exaddr,dpkts,doctets,first,last\n",
     "$e,0,$v,192.0.2.9,$k,$b,$u,$v", ""},
    {"CICFlowMeter",
     "Flow ID,Timestamp,Flow Duration,Total Length of Fwd Packet,Total Length of Bwd Packet,Flow "
     "Bytes/s,Label\n",
     "f,$D,$d000000,$f.0,$g.0,Infinity,BENIGN", ""},
    {"CICFlowMeter", "Timestamp,Flow Duration,Total Fwd Packet,bytes\n", "$D,$d000000,5,$b", ""},
    {"AWS VPC",
     "version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start "
     "end action log-status\n",
     "2 1 eni-1 192.0.2.1 192.0.2.2 $p 443 6 $k $b $s $e ACCEPT OK",
     "2 1 eni-1 - - - - - - - 1709294400 1709294460 - NODATA\n"},
    {"Wireshark",
     "\"Address A\",\"Address B\",\"Bytes\",\"Bytes A → B\",\"Rel Start\",\"Duration\"\n",
     "\"::1\",\"::2\",$b,$f,$r,$d", ""},
    {"Suricata", "{\"event_type\":\"stats\",\"stats\":{\"uptime\":8}}\n",
     "{\"timestamp\":\"$E\",\"event_type\":\"flow\",\"src_ip\":\"::1\",\"dest_ip\":\"::2\","
     "\"flow\":{"
     "\"bytes_toserver\":$f,\"bytes_toclient\":$g,\"start\":\"$S+0000\",\"end\":\"$E+0000\"}}",
     "{\"event_type\":\"alert\",\"flow\":{\"bytes_toserver\":7}}\n"},
    {"Elastic Common Schema", "",
     "{\"host\":{\"name\":\"$p\"},\"event\":{\"start\":\"$SZ\",\"duration\":$d000000000},"
     "\"source\":{\"ip\":\"::1\",\"bytes\":$f},\"destination\":{\"ip\":\"::2\",\"bytes\":$g}}",
     ""},
    {"plain", "",
     "{\"timestamp\":\"$EZ\",\"jsonPayload\":{\"bytes_sent\":\"$b\",\"start_time\":\"$SZ\","
     "\"end_time\":\"$EZ\",\"connection\":{\"src_ip\":\"::1\",\"dest_ip\":\"::2\"}}}",
     ""},
    {"pmacct", "{\"event_type\": \"purge_init\"}\n",
     "{\"event_type\": \"purge\", \"timestamp_start\": \"$S\", \"timestamp_end\": \"$E\", "
     "\"bytes\": $b}",
     "{\"event_type\": \"purge_close\", \"duration\": 0}\n"},
    {"Zeek", "",
     "{\"ts\":$s000,\"uid\":\"C\",\"id.orig_h\":\"::1\",\"duration\":$d,\"orig_bytes\":$b}", ""},
    {"goflow2", "",
     "type=IPFIX time_flow_start_ns=$s000000000 time_flow_end_ns=$e000000000 bytes=$b "
     "as_path=[1 2] note=\"a b=c\"",
     ""},
    {"plain",
     "Date first seen   Duration Proto  Src IP Addr:Port   Dst IP Addr:Port  Flags Bytes Flows\n",
     "$S.000  $d.000 TCP  2001:db8::1.$p ->  2001:db8::2.443 .AP.SF $k K  1",
     "Summary: total flows: 70\nTime window: 2024-03-01\n"},
    {"plain", "ts,td,ibyt,obyt\n", "$S,$d,$f,$g", ""},
    {"plain", "start,duration,flg,bytes\n", "$r,$d,\"x \\\"y\\\", z\",$b", ""},
    {"plain", "start,duration,bytes,sampling\n", "$r,$d,$k,1:1000", ""},
    {"plain", "Start time and duration and bytes by source\nstart,duration,bytes\n", "$r,$d,$b",
     ""},
    {"plain", "start,end,bytes\n", "$s000,$e000,$b", ""},
};

static void reads_each_producer(void **state) {
    assert_true(buftail_option_set(((struct scratch *)*state)->ctx, "group-by", "none"));
    for (size_t e = 0; e < COUNT_OF(exports); e++) {
        struct flow_trace trace = trace_begin(*state, exports[e].header);
        for (int i = 0; i < FLOWS; i++)
            put_flow(trace.file, exports[e].pattern, i);
        fputs(exports[e].footer, trace.file);
        trace_fit(&trace);
        assert_string_equal(buftail_value_text(buftail_value_field(trace.root, "layout")),
                            exports[e].layout);
        assert_null(strstr(trace.scratch->warnings, "ignored the"));
        assert_near(fit_total(&trace, "skipped"), strstr(exports[e].footer, "NODATA") != NULL, 0);
        assert_the_flows(&trace);
        trace_free(&trace);
    }
}

static void assert_warned(void **state, const char *header, const char *pattern, const char *bad,
                          const char *warning) {
    struct flow_trace trace = trace_begin(*state, header);
    for (int i = 0; i < FLOWS; i++) {
        if (i == 8 && bad)
            put_flow(trace.file, bad, i);
        put_flow(trace.file, pattern, i);
    }
    trace_fit(&trace);
    assert_contains(trace.scratch->warnings, warning);
    assert_the_flows(&trace);
    trace_free(&trace);
}

static void skips_a_bad_record_with_its_line(void **state) {
    static const char *const cases[][2] = {
        {"0,$e,$b,9", "with an unset or far-off time"},
        {"1970-01-01 00:00:00,1970-01-01 00:00:03,$b,9", "with an unset or far-off time"},
        {"0000-00-00 00:00:00,$E,$b,9", "with an unset or far-off time"},
        {"2106-02-07 06:28:10,2106-02-07 06:28:15,$b,9", "with an unset or far-off time"},
        {"$s,0,$b,9", "with an end before the start"},
        {"$e,$s,$b,9", "with an end before the start"},
        {"1704999513,$s,$b,9", "with a wrapped clock"},
        {"1708000000,$s,$b,9", "with a wrapped clock"},
        {"$s,$e,-5,9", "with a wrapped counter"},
        {"$s,$e,18446744073709551000,", "with a wrapped counter"},
        {"$s,$e,4294967200,", "with a wrapped counter"},
        {"$s,$e,900000000,3", "with a wrapped counter"},
        {"$s,$e,100000,3000000", "with a wrapped counter"},
        {"$s,$e,192.0.2.1,9", "that cannot be read"},
        {"$s,$e,$b,9,$s,$e", "that cannot be read"},
        {"$s,\"$e,$b,9", "that cannot be read"},
        {"$s", "without a duration or a size"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char warning[200];
        snprintf(warning, sizeof warning, ":10: skipped 1 record %s", cases[i][1]);
        assert_warned(state, "start,end,bytes,packets\n", "$s.000,$e.000,$b,$k", cases[i][0],
                      warning);
    }
    assert_warned(state, "", "{\"start\":$s,\"end\":$e,\"bytes\":$b}", "{\"start\":$s,\"en",
                  ":9: skipped 1 record that cannot");
    assert_warned(state, "{\"sta\n", "{\"start\":$s,\"end\":$e,\"bytes\":$b}", NULL,
                  ":1: skipped 1 record that cannot");
}

static void made_up_packet_counts_drop_nothing(void **state) {
    assert_warned(state, "start,end,bytes,packets\n", "$s,$e,$b,1", NULL, "");
}

static void checks_durations_against_the_times(void **state) {
    assert_warned(state, "start,end,duration,bytes\n", "$S,$E,$d000,$b", NULL,
                  "durations are in ms");
    assert_warned(state, "start,end,duration,bytes\n", "$s,$e,$d000000,$b", NULL,
                  "durations are in us");
    assert_warned(state, "start,end,duration,bytes\n", "$s,1709400000,$d,$b", NULL,
                  "check their unit");
}

static void checks_units_and_sampling_against_other_columns(void **state) {
    assert_warned(state, "timestamp,flow_duration,flow_byts_s,totlen_fwd_pkts,totlen_bwd_pkts\n",
                  "$S,$d,250000,$f,$g", NULL, "durations are read in another unit");
    assert_warned(state, "start,duration,bytes,bps\n", "$r,$d000,$b,2000000", NULL, "another unit");
    assert_warned(state, "start,end,bytes,bps\n", "$s,$e,$b,2e9", NULL, "the sizes are used");
    assert_warned(state, "start,end,bytes,packets\n", "$s,$e,$b,$f", NULL,
                  "under 20 bytes a packet");
    assert_warned(state, "start,end,bytes,packets,sampling\n", "$s,$e,$b,$k,50", NULL,
                  "scaled them already");
    assert_warned(state, "ts,td,ibyt,obyt\n", "$S,$d,$b,$b", NULL, "equal the incoming ones");
}

static void a_sampling_rate_of_zero_is_the_exporters_later_one(void **state) {
    for (int interleaved = 0; interleaved <= 1; interleaved++) {
        struct flow_trace trace = trace_begin(*state, "start,duration,bytes,sampling,exporter\n");
        for (int i = 0; i < FLOWS; i++)
            put_flow(trace.file,
                     interleaved ? (i % 2 ? "$r,$d,$b,0,a" : "$r,$d,$k,1000,a")
                                 : (i < 35 ? "$r,$d,$k,0,a" : "$r,$d,$k,1000,a"),
                     i);
        trace_fit(&trace);
        assert_contains(trace.scratch->warnings, interleaved ? "as not sampled" : "take the rate");
        assert_the_flows(&trace);
        trace_free(&trace);
    }
}

static void each_direction_belongs_to_its_own_pair(void **state) {
    static const char *const cases[][2] = {
        {"ts,uid,id.orig_h,id.resp_h,duration,orig_bytes,resp_bytes\n", "$s,C,::1,::2,$d,$f,$g"},
        {"Address A,Address B,Bytes,Bytes A → B,Rel Start,Duration\n", "::1,::2,$b,$f,$r,$d"},
        {"start,duration,source,target,bytes sent,bytes received\n", "$r,$d,::1,::2,$f,$g"},
    };
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        struct flow_trace trace = trace_begin(*state, cases[c][0]);
        assert_true(buftail_option_set(trace.scratch->ctx, "group-by", "pair"));
        for (int i = 0; i < FLOWS; i++)
            put_flow(trace.file, cases[c][1], i);
        trace_fit(&trace);
        assert_int_equal(fitted_count(&trace), 2);
        assert_string_equal(fitted_text(&trace, 0, "source"), "::2");
        assert_near(fitted_number(&trace, 0, "load"), 0.8 * 700e6 / 690, 1e-6);
        assert_near(fitted_number(&trace, 1, "rate"), 0.2 * 2e6, 1e-6);
        trace_free(&trace);
    }
}

static void any_spelling_names_the_class_column(void **state) {
    struct flow_trace trace = trace_begin(*state, "firstSeen,duration,proto,bytes\n0,1,17,5\n");
    assert_true(buftail_option_set(trace.scratch->ctx, "class-column", "pr"));
    trace_fit(&trace);
    assert_string_equal(fitted_text(&trace, 0, "name"), "17");
    trace_free(&trace);
}

static void an_option_scales_for_sampling(void **state) {
    assert_true(buftail_option_set(((struct scratch *)*state)->ctx, "sampling", "1000"));
    assert_warned(state, "start,duration,bytes,sampling_rate\n", "$r,$d,$k,7", NULL,
                  "Sampling hides");
}

static void a_missing_start_is_no_bad_record(void **state) {
    struct flow_trace trace = trace_begin(
        *state, "start,duration,bytes,note\n1,2,100\nn/a,3,100,\"two\nlines\"\n9,4,100\n");
    trace_fit(&trace);
    assert_near(fitted_number(&trace, 0, "load"), 300, 0);
    assert_contains(trace.scratch->warnings, "give the analysis --beta");
    trace_free(&trace);
    trace = trace_begin(*state, "first,last,duration,bytes\n0,2000,2,100\n8000,10000,2,100\n");
    trace_fit(&trace);
    assert_near(fitted_number(&trace, 0, "load"), 200, 1e-12);
    assert_contains(trace.scratch->warnings, "times are in ms");
    trace_free(&trace);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(reads_each_producer),
        scratch_test(skips_a_bad_record_with_its_line),
        scratch_test(checks_durations_against_the_times),
        scratch_test(made_up_packet_counts_drop_nothing),
        scratch_test(checks_units_and_sampling_against_other_columns),
        scratch_test(a_sampling_rate_of_zero_is_the_exporters_later_one),
        scratch_test(each_direction_belongs_to_its_own_pair),
        scratch_test(any_spelling_names_the_class_column),
        scratch_test(an_option_scales_for_sampling),
        scratch_test(a_missing_start_is_no_bad_record),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

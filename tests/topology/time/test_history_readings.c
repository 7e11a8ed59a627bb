/* From readings to slots. 37.5e9 bytes in 5 minutes are 1 Gbit/s. */
#include "tests/topology/time/history.h"
#include "topology/time/period.h"
#include "topology/time/zone.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static void long_and_wide_tables_keep_their_gaps(void **state) {
    READ("series", "time,source,target,load\n600,A,C,3G\n0,A,C,1G\n0,C,A,2G\n300,C,A,0\n0,A,A,1\n");
    assert_rates("A>C", 1, NAN, 3);
    assert_rates("C>A", 2, 0, NAN);
    const struct traffic_history *history =
        READ("counters", "Time;A>B (Gbit/s);B>A (%);C:out;A>C\n01.03.2026 00:00;1,5;50;1G;1\n"
                         "01.03.2026 00:05;;20;2G;1\n");
    assert_rates("A>B", 1.5, NAN);
    assert_rates("B>A", 5, 2);
    assert_rates("C:out", 1, 2);
    assert_string_equal(history->unmatched[0], "A>C");
    assert_int_equal(history->unmeasured_count, 2);
    assert_string_equal(history->unmeasured[1], "C>B");
    assert_refused("unknown node 'X'", "series", "time,A>X\n0,1\n");
    assert_refused("cannot be negative", "series", "time,A>C\n0,-1\n");
    assert_refused("none of the counters", "counters", "time,eth0\n0,1\n");
    assert_refused(":3: the time 'noon'", "counters", "time,A>B\n0,1\nnoon,1\n");
}

static void counts_wrap_and_restart(void **state) {
    READ("counters", "time,A>B octets\n0,18446744036209551616\n300,18446744054959551616\n"
                     "600,18750000000\n900,56250000000\n1200,1000\n1500,37500001000\n"
                     "2100,187500001000\n3300,300000000000\n3600,337500000000\n");
    assert_rates("A>B", 0.5, 1, 1, NAN, 1, 2, 2, NAN, NAN, NAN, NAN, 1);
    assert_warned("restarts");
    READ("counter-unit", "bytes", "counters",
         "time,A>B\n0,4000000000\n300,4075000000\n600,4150000000\n900,5032704\n1200,80032704\n"
         "1500,9\n");
    assert_rates("A>B", 0.002, 0.002, 0.004, 0.002);
    READ("counter-unit", "bytes", "counters", "time,A>B\n0,0\n300,3750000000\n600,3205032704\n");
    assert_rates("A>B", 0.1, 0.1);
    assert_warned("32-bit");
    READ("counters", "time,A>B\n0,0\n300,37500000000\n600,75000000000\n900,150000000000\n");
    assert_rates("A>B", 1, 1, 2);
    assert_warned("running count");
    READ("counters", "time,A>B octets\n0,5000\n300,5000\n");
    assert_rates("A>B", 0);
}

static void late_polls_are_not_smoothed(void **state) {
    READ("counters", "time,A>B octets\n2,0\n312,38750000000\n602,220000000000\n902,257500000000\n");
    assert_rates("A>B", 1, 5, 1);
    READ("counters", "time,link,rate\n0,A>B,1G\n300,A>B,1G\n140,B>C,1G\n440,B>C,9G\n");
    assert_rates("B>C", 1, 9);
    READ("slot", "10min", "counters", "time,A>B\n0,1G\n300,3G\n600,4G\n900,\n");
    assert_rates("A>B", 2, 4);
    assert_refused("cannot be split", "slot", "60", "counters", "time,A>B\n0,1\n300,1\n");
}

static void ends_fill_gaps_and_members_add_up(void **state) {
    READ("interfaces", "device,interface,link\nA,e1,A>B\nA,e2,A>B\nB,ae,A>B\n", "counters",
         "time,A:e1:out,A:e2:out,B:ae:in\n0,1G,2G,3.1G\n300,1G,,5G\n600,2G,2G,\n");
    assert_rates("A>B", 3, 5, 4);
    assert_not_warned("another series");
    assert_not_warned("same end");
    READ("interfaces", "device,interface,link\nr1,e1,A>B\nr2,e1,A>B\n", "counters",
         "time,r1:e1:out\n0,1G\n300,1G\n");
    assert_warned("same end");
    READ("counters", "time,A>B,B>A in\n0,8G,1G\n300,8G,1G\n600,8G,1G\n");
    assert_warned("one is in bytes and one in bits");
    READ("counters", "time,A>B\n0,1G\n", "counters", "time,A>B\n300,2G\n");
    assert_rates("A>B", 1, 2);
}

static void readings_above_capacity_get_their_cause(void **state) {
    READ("counters", "time,A>B\n0,1G\n300,900G\n600,1G\n");
    assert_rates("A>B", 1, NAN, 1);
    assert_warned("90 times");
    READ("counters", "time,A>B\n0,1G\n300,11G\n");
    assert_rates("A>B", 1, 11);
    assert_warned("are kept");
    READ("counters", "time,A>B (B/s)\n0,5e9\n300,4e9\n");
    assert_warned("if it is in bits");
    READ("counters", "time,A>B\n0,15G\n300,14G\n");
    assert_warned("may be a bundle");
    READ("counters", "time,A>B\n0,150G\n300,140G\n");
    assert_warned("B/5min");
    READ("counters", "time,A>B\n0,5000\n300,4000\n");
    assert_warned("such as Mbit/s");
}

static void summer_time_repeats_and_skips_an_hour(void **state) {
    const char *autumn = "time,A>B\n2026-10-25 01:00,1G\n2026-10-25 02:00,2G\n2026-10-25 02:00,4G\n"
                         "2026-10-25 03:00,5G\n";
    const struct period *period = &READ("time-zone", "Europe/Berlin", "counters", autumn)->period;
    assert_rates("A>B", 1, 2, 4, 5);
    assert_string_equal(format_slot_iso(period, 1).text, "2026-10-25T02:00:00+02:00");
    assert_string_equal(format_slot_iso(period, 2).text, "2026-10-25T02:00:00+01:00");
    assert_string_equal(format_hour_of_week(period->hour_of_week[2]).text, "Sun 02:00");
    READ("counters", autumn);
    assert_warned("--time-zone");
    period = &READ("counters", "time,A>B\n2026-03-29T01:00+01:00,1G\n2026-03-29T03:00+02:00,2G\n")
                  ->period;
    assert_rates("A>B", 1, 2);
    assert_string_equal(format_slot(period, 1).text, "Sun 2026-03-29 03:00");
    assert_refused("Mars/Olympus", "time-zone", "Mars/Olympus", "counters", autumn);
}

/* The years after 2037 come from each file's rule. */
static void zones_agree_with_the_c_library(void **state) {
    const char *names[] = {"Europe/Dublin", "America/St_Johns", "Australia/Lord_Howe",
                           "Asia/Tokyo"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct zone zone = {0};
        assert_true(zone_load(((struct scratch *)*state)->ctx, names[i], &zone));
        setenv("TZ", names[i], 1);
        tzset();
        for (time_t time = 1500000000; time < 2400000000; time += 40000) {
            struct tm ours, theirs;
            time_t local = time + zone_offset(&zone, (double)time);
            gmtime_r(&local, &ours);
            localtime_r(&time, &theirs);
            assert_int_equal(60 * ours.tm_hour + ours.tm_min, 60 * theirs.tm_hour + theirs.tm_min);
        }
        zone_free(&zone);
    }
}

static void dates_show_their_order(void **state) {
    assert_near(READ("counters", "time,A>B\n3/12/2026,1G\n3/13/2026,1G\n")->period.start,
                MARCH_1 + 11 * 86400, 0);
    assert_near(
        READ("counters", "date,time,A>B\n1/3/26,12:00 AM,1G\n2/3/26,0:00,1G\n")->period.start,
        MARCH_1, 0);
    assert_warned("with the day first");
}

static void options_choose_the_slots(void **state) {
    const char *days = "time,A>B\n2026-02-28,1G\n2026-03-01,2G\n2026-03-02,3G\n2026-03-03,4G\n";
    READ("from", "2026-03-01", "until", "2026-03-03", "counters", days);
    assert_rates("A>B", 2, 3);
    READ("hours", "Sat; Mon 22:00-06:00", "counters", days);
    assert_rates("A>B", 1, NAN, NAN, 4);
    assert_refused("leaves no slot", "hours", "Wed-Fri", "counters", days);
    assert_refused("expected days", "hours", "8:00", "counters", days);
    assert_refused("no readings lie between", "from", "2027-01-01", "counters", days);
    assert_refused("give --counters or --series", "hours", "Mon");
    assert_refused("the limit is 2000000 slots", "counters",
                   "time,A>B\n0,1\n1,1\n2,1\n1772323200,1\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(long_and_wide_tables_keep_their_gaps),
        scratch_test(counts_wrap_and_restart),
        scratch_test(late_polls_are_not_smoothed),
        scratch_test(ends_fill_gaps_and_members_add_up),
        scratch_test(readings_above_capacity_get_their_cause),
        scratch_test(summer_time_repeats_and_skips_an_hour),
        scratch_test(zones_agree_with_the_c_library),
        scratch_test(dates_show_their_order),
        scratch_test(options_choose_the_slots),
    };
    return cmocka_run_group_tests(tests, NULL, forget_history);
}

#include "topology/records/flow_times.h"

#include "topology/records/timestamp.h"

#include <math.h>
#include <string.h>

/* As seconds since 1970 this is the year 5138; as milliseconds, 1973. */
#define LATEST_TIME 1e11
#define YEAR_1990 6.3e8
#define YEAR_2100 4.1e9
#define SHORTEST_DURATION 1e-15
#define HOUR 3600.0
#define DAY 86400.0
#define UPTIME_WRAP 4294967.296

/* The last is for any other. */
static const struct {
    double ratio;
    const char *unit;
} ratios[TIME_RATIO_COUNT] = {{1, "s"},     {1e3, "ms"},       {1e6, "us"},
                              {1e9, "ns"},  {1.0 / 60, "min"}, {1e-3, "ms"},
                              {1e-6, "us"}, {1e-9, "ns"},      {NAN, NULL}};

/* Times since 1970 show their unit by their size. A plain duration beside them might share it, and
 * needs an end to check it against, unless its producer is known. */
static const char *to_seconds(struct flow_clock *clock, double *time) {
    const struct flow_rows *rows = clock->rows;
    if (!(fabs(*time) >= LATEST_TIME))
        return NULL;
    bool checkable = (flow_rows_have(rows, FLOW_START) && flow_rows_have(rows, FLOW_END)) ||
                     rows->columns[FLOW_DURATION].has_unit || rows->layout->signature[0];
    for (int power = 3; checkable && power <= 9; power += 3) {
        double seconds = *time / pow(10, power);
        if (seconds > YEAR_1990 && seconds < YEAR_2100) {
            clock->finer_times++;
            *time = seconds;
            return NULL;
        }
    }
    return "too large for seconds; put the unit in the heading, as in 'start (ms)'";
}

static const char *read_time(struct flow_clock *clock, enum flow_field field, double *seconds) {
    struct flow_rows *rows = clock->rows;
    const char *text = flow_text(rows, field);
    *seconds = NAN;
    if (!*text)
        return NULL;
    if (!is_digit(*text) || !strpbrk(text, ":/")) {
        const char *problem = table_try_number(rows->table, &rows->columns[field], seconds);
        return problem || field == FLOW_DURATION ? problem : to_seconds(clock, seconds);
    }
    if (field == FLOW_START) {
        clock->face.lacks_zone = !has_zone(text);
        clock->face.lacks_date = !strpbrk(text, "-/");
    }
    if (parse_timestamp(text, seconds) ||
        (rows->layout->day_first && parse_day_first(text, seconds)))
        return NULL;
    return "expected seconds, or a time such as 2024-03-01 12:00:05.250 with the year first, since "
           "01/03/2024 could be in January or March";
}

/* Times since 1970 carry rounding noise below a microsecond, which would hide equal durations. */
static double elapsed(double start, double end) {
    return start > 1e8 ? round((end - start) * 1e6) / 1e6 : end - start;
}

static int ratio_choice(double ratio) {
    int choice = 0;
    while (choice + 1 < TIME_RATIO_COUNT && fabs(log(ratio / ratios[choice].ratio)) > log(2.1))
        choice++;
    return choice;
}

void note_stated_rate(struct flow_clock *clock, double duration, double by_rate) {
    if (duration > 0 && by_rate > 0 && isfinite(by_rate))
        clock->rate_votes[ratio_choice(duration / by_rate)]++;
}

/* What a clock has lost if it turned during a flow: at midnight, from 12 to 1 without AM and PM, or
 * as summer time ends. */
static double clock_turn(const struct flow_clock *clock, double start, double end) {
    double start_hour = fmod(start, DAY) / HOUR, end_hour = fmod(end, DAY) / HOUR;
    if (!clock->face.lacks_zone || !(end < start) || start - end >= DAY)
        return 0;
    if (floor(start_hour) == 12 && end_hour >= 1 && end_hour < 4)
        return DAY / 2;
    if (clock->face.lacks_date)
        return start - end > DAY / 2 ? DAY : 0;
    return start - end < HOUR && could_end_summer_time(end) ? HOUR : 0;
}

/* Clocks of whole seconds say little about shorter flows, so those have no vote. */
static void vote(struct flow_clock *clock, double duration, double between) {
    if (!(between >= 2 && duration > 0) && !(between > 0 && between < 1 && duration > 0))
        return;
    clock->ratio_votes[ratio_choice(duration / between)]++;
}

/* A router counts milliseconds since its boot in 32 bits. Each record has that count at a known
 * time. */
static void place_uptimes(struct flow_clock *clock, double *start, double *end) {
    double exported = NAN, uptime = NAN;
    if (read_time(clock, FLOW_EXPORT_TIME, &exported) || read_time(clock, FLOW_UPTIME, &uptime) ||
        isnan(exported + uptime))
        return;
    *start = exported - remainder(uptime - *start, UPTIME_WRAP);
    *end = exported - remainder(uptime - *end, UPTIME_WRAP);
}

static bool skip_time(struct flow_clock *clock, enum flow_field field, const char *problem) {
    bool unset = strncmp(flow_text(clock->rows, field), "0000", 4) == 0;
    return skip_flow_cell(clock->rows, clock->skips, unset ? SKIP_TIME : SKIP_UNREADABLE, field,
                          unset ? "is no date" : problem);
}

bool read_flow_times(struct flow_clock *clock, double *start, double *duration) {
    const struct flow_rows *rows = clock->rows;
    double end = NAN;
    const char *problem = read_time(clock, FLOW_DURATION, duration);
    if (problem || isinf(*duration))
        return skip_time(clock, FLOW_DURATION, problem ? problem : "must be finite");
    if (*duration < 0)
        return skip_flow_cell(rows, clock->skips, SKIP_BACKWARDS, FLOW_DURATION,
                              "must be 0 or more");
    if (isnan(*duration) && rows->layout->omits_zeros)
        *duration = 0;
    /* With a duration and a window, times are not needed and may have any form. */
    bool needed = clock->needs_times || isnan(*duration);
    problem = read_time(clock, FLOW_START, start);
    if (problem && needed)
        return skip_time(clock, FLOW_START, problem);
    *start = problem ? NAN : *start;
    problem = read_time(clock, FLOW_END, &end);
    if (problem && needed && isnan(*start + *duration))
        return skip_time(clock, FLOW_END, problem);
    end = problem ? NAN : end;
    if (flow_rows_have(rows, FLOW_UPTIME))
        place_uptimes(clock, start, &end);
    double turn = clock_turn(clock, *start, end);
    clock->turned_ends += turn > 0;
    end += turn;
    clock->face.gives_durations = isnan(*duration);
    if (isnan(*start))
        *start = end - *duration;
    else if (isnan(*duration))
        *duration = elapsed(*start, end);
    else
        vote(clock, *duration, end - *start);
    if (*duration < 0)
        return skip_flow_cell(
            rows, clock->skips, SKIP_BACKWARDS, FLOW_END,
            "is before the start; check the columns, and give dates with times that pass midnight");
    if (*duration < SHORTEST_DURATION)
        *duration = 0;
    return true;
}

static int most_voted(const size_t *votes) {
    int winner = 0;
    for (int choice = 1; choice < TIME_RATIO_COUNT; choice++)
        winner = votes[choice] > votes[winner] ? choice : winner;
    return winner;
}

/* Where start and end vouch for the durations, it is the sizes or the rates that are off. */
static double scale_by_rates(const struct flow_clock *clock, double scale, bool is_vouched) {
    const struct table *table = clock->rows->table;
    int winner = most_voted(clock->rate_votes);
    double ratio = ratios[winner].ratio;
    if (!clock->rate_votes[winner] || isnan(ratio) || ratio_choice(ratio * scale) == 0)
        return scale;
    warn_at(table->ctx, table->header.where,
            is_vouched
                ? "size over duration is %.3g times the rate that the records state; the sizes "
                  "are used, so check their unit, and put it in the heading as in 'size (kB)'"
                : "size over duration is %.3g times the rate that the records state, so the "
                  "durations are read in another unit, with which the two agree",
            1 / (ratio * scale));
    return is_vouched ? scale : 1 / ratio;
}

void settle_time_units(const struct flow_clock *clock, double *start_scale,
                       double *duration_scale) {
    const struct table *table = clock->rows->table;
    int winner = most_voted(clock->ratio_votes);
    double ratio = ratios[winner].ratio;
    *start_scale = ratio <= 1e-3 ? ratio : 1;
    *duration_scale = ratio > 1e-3 ? 1 / ratio : 1;
    *duration_scale = scale_by_rates(clock, *duration_scale,
                                     clock->ratio_votes[winner] > 0 || clock->face.gives_durations);
    if (clock->turned_ends)
        warn_at(
            table->ctx, table->header.where,
            "the clock turns back during %zu of the flows, as at midnight, from 12 to 1 or when "
            "summer time ends, and their ends are moved on by as much",
            clock->turned_ends);
    if (clock->finer_times)
        warn_at(table->ctx, table->header.where,
                "%zu times are too large for seconds, and are read as ms, us or ns since 1970, by "
                "their size",
                clock->finer_times);
    if (isnan(ratio))
        warn_at(table->ctx, table->header.where,
                "most durations differ from end - start by more than a factor of 2; the durations "
                "are used, so check their unit");
    else if (winner > 0)
        warn_at(table->ctx, table->header.where,
                "durations and end - start agree only if the %s are in %s, and so they are read; "
                "to say so, head the column '%s (%s)'",
                *start_scale == 1 ? "durations" : "times", ratios[winner].unit,
                *start_scale == 1 ? "duration" : "start", ratios[winner].unit);
}

#include "evaluate/period/readings.h"

#include "support/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_float.h>
#include <math.h>
#include <stdlib.h>

static const double DAY = 86400, DAYS_A_YEAR = 365.25;

/* Readings are kept in single precision, so a full link may seem this much above its capacity. */
static const double ROUNDING = 1e-6;

struct readings summarise_readings(const struct period *period, const float *loads,
                                   int chosen_count, double capacity) {
    struct readings readings = {.p95 = NAN, .max = NAN, .growth = {NAN, NAN, NAN}};
    double sum = 0, over = 0;
    for (int t = 0; t < period->slot_count; t++) {
        if (isnan(loads[t]))
            continue;
        readings.count++;
        sum += loads[t];
        over += loads[t] > capacity * (1 + ROUNDING);
        if (!(loads[t] <= readings.max)) {
            readings.max = loads[t];
            readings.highest_slot = t;
        }
    }
    readings.mean = readings.count ? sum / readings.count : NAN;
    readings.overloaded = readings.count ? over / readings.count : 0;
    readings.missing = 1 - (double)readings.count / chosen_count;
    return readings;
}

double billing_percentile(const struct period *period, const float *loads, float *scratch) {
    size_t count = 0;
    for (int t = 0; t < period->slot_count; t++)
        if (!isnan(loads[t]))
            scratch[count++] = loads[t];
    return count ? gsl_stats_float_select(scratch, 1, count, count - 1 - count / 20) : NAN;
}

/* A slot longer than an hour stands for each hour that it covers. */
void mean_by_hour(const struct period *period, const float *values, double means[HOURS_A_WEEK]) {
    int counts[HOURS_A_WEEK] = {0},
        span = (int)fmin(HOURS_A_WEEK, fmax(1, round(period->step / 3600)));
    for (int h = 0; h < HOURS_A_WEEK; h++)
        means[h] = 0;
    for (int t = 0; t < period->slot_count; t++)
        for (int h = period->hour_of_week[t], i = 0; i < span && !isnan(values[t]);
             i++, h = h + 1 < HOURS_A_WEEK ? h + 1 : 0) {
            means[h] += values[t];
            counts[h]++;
        }
    for (int h = 0; h < HOURS_A_WEEK; h++)
        means[h] = counts[h] ? means[h] / counts[h] : NAN;
}

/* One day's load over what its hours usually carry, so that gaps and weekends do not count. */
struct day {
    double load, usual;
    double x, y; /* its number and the log of that ratio, less their means on its weekday */
};

static bool has_readings(const struct day *day) { return day->load > 0 && day->usual > 0; }

/* Returns how many weekdays have readings. */
static int centre_by_weekday(struct day *days, int count) {
    int weekdays = 0;
    for (int first = 0; first < 7; first++) {
        double x = 0, y = 0, n = 0;
        for (int d = first; d < count; d += 7)
            if (has_readings(&days[d])) {
                x += days[d].x = d;
                y += days[d].y = log(days[d].load / days[d].usual);
                n++;
            }
        for (int d = first; d < count; d += 7)
            if (has_readings(&days[d])) {
                days[d].x -= x / n;
                days[d].y -= y / n;
            }
        weekdays += n > 0;
    }
    return weekdays;
}

/* Least squares. Neighbouring days are alike, by rho, which leaves n (1 - rho) / (1 + rho) of them
 * independent. The rho of residuals is low by about (2 + 4 rho) / n, which is added. */
static struct growth fit_growth(struct day *days, int count) {
    static const double MOST_LIKENESS = 0.9;
    double freedom = -1.0 - centre_by_weekday(days, count), xx = 0, xy = 0, squares = 0,
           products = 0, last = 0;
    for (int d = 0; d < count; d++) {
        freedom += has_readings(&days[d]);
        xx += days[d].x * days[d].x;
        xy += days[d].x * days[d].y;
    }
    if (freedom < 7)
        return (struct growth){NAN, NAN, NAN};
    for (int d = 0; d < count; d++) {
        double residual = days[d].y - xy / xx * days[d].x;
        squares += residual * residual;
        products += residual * last;
        last = residual;
    }
    double rho = squares > 0 ? products / squares : 0;
    rho = fmin(MOST_LIKENESS, fmax(0, rho + (2 + 4 * rho) / freedom));
    double inflation = (1 + rho) / (1 - rho);
    double margin = gsl_cdf_tdist_Qinv(0.025, fmax(2, freedom / inflation)) *
                    sqrt(inflation * squares / freedom / xx);
    return (struct growth){expm1(DAYS_A_YEAR * xy / xx), expm1(DAYS_A_YEAR * (xy / xx - margin)),
                           expm1(DAYS_A_YEAR * (xy / xx + margin))};
}

bool find_growth(buftail_context *ctx, const struct period *period, const float *loads,
                 const double usual[HOURS_A_WEEK], struct growth *growth) {
    int count = (int)ceil(period->slot_count * period->step / DAY);
    *growth = (struct growth){NAN, NAN, NAN};
    if (count < LEAST_GROWTH_DAYS)
        return true;
    struct day *days = allocate(ctx, (size_t)count, sizeof *days);
    if (!days)
        return false;
    for (int t = 0; t < period->slot_count; t++)
        if (!isnan(loads[t])) {
            struct day *day = &days[(int)(t * period->step / DAY)];
            day->load += loads[t];
            day->usual += usual[period->hour_of_week[t]];
        }
    *growth = fit_growth(days, count);
    free(days);
    return true;
}

double share_of_overloaded_intervals(const struct period *period, const float *loads, int slots,
                                     double capacity) {
    double sum = 0, intervals = 0, overloaded = 0;
    int known = 0;
    for (int t = 0; t < period->slot_count; t++) {
        if (!isnan(loads[t])) {
            sum += loads[t];
            known++;
        }
        if (t >= slots && !isnan(loads[t - slots])) {
            sum -= loads[t - slots];
            known--;
        }
        if (t + 1 >= slots && 2 * known > slots) {
            intervals++;
            overloaded += sum > known * capacity * (1 + ROUNDING);
        }
    }
    return intervals > 0 ? overloaded / intervals : NAN;
}

#include "tests/evaluate/month.h"

#include "sources/law.h"

#include <stdio.h>
#include <stdlib.h>

enum { DAY = 86400 };

static double cycle(double time) { return 0.7 + 0.3 * cos(2 * M_PI * (time / DAY - 20.0 / 24)); }

/* The rate is seen at whole seconds. */
static void add_session(double *steps, int count, double start, double end, double rate) {
    steps[(int)fmin(count, ceil(start))] += rate;
    steps[(int)fmin(count, ceil(end))] -= rate;
}

float *simulate_rates(gsl_rng *rng, const struct month_profile *profiles, double peak, int days) {
    int count = days * DAY;
    double *steps = calloc((size_t)count + 1, sizeof *steps), rate = 0;
    float *rates = calloc((size_t)count, sizeof *rates);
    assert_true(steps && rates);
    for (const struct month_profile *profile = profiles; profile->share > 0; profile++) {
        struct law law = law_random(profile->duration, profile->beta);
        double sessions = peak * profile->share / profile->rate, time = 0;
        for (unsigned on = gsl_ran_poisson(rng, 0.7 * sessions); on > 0; on--)
            add_session(steps, count, 0, law_draw_residual(&law, rng), profile->rate);
        while ((time += gsl_ran_exponential(rng, profile->duration / sessions)) < count)
            if (gsl_rng_uniform(rng) < cycle(time))
                add_session(steps, count, time, time + law_draw(&law, rng), profile->rate);
    }
    for (int t = 0; t < count; t++)
        rates[t] = (float)(rate += steps[t]);
    free(steps);
    return rates;
}

const char *mix_file(struct scratch *scratch, const struct month_profile *profiles) {
    char text[512];
    int used = snprintf(text, sizeof text, "name,share,rate,beta,duration\n");
    for (const struct month_profile *p = profiles; p->share > 0; p++)
        used += snprintf(text + used, sizeof text - (size_t)used, "p%d,%g,%g,%g,%g\n",
                         (int)(p - profiles), p->share, p->rate, p->beta, p->duration);
    return scratch_file(scratch, text);
}

const char *table_file(struct scratch *scratch, const char *headings, int count, int slots,
                       double (*value)(const void *user, int column, int slot), const void *user) {
    const char *path = scratch_file(scratch, "");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file, "time,%s\n", headings);
    for (int slot = 0; slot < slots; slot++) {
        fprintf(file, "%d", MONTH_START + slot * MONTH_STEP);
        for (int column = 0; column < count; column++)
            if (isnan(value(user, column, slot)))
                fputc(',', file);
            else
                fprintf(file, ",%.0f", value(user, column, slot));
        fputc('\n', file);
    }
    assert_int_equal(fclose(file), 0);
    return path;
}

static double mean_of_slot(const void *user, int column, int slot) {
    float *const *rates = user;
    double sum = 0;
    for (int t = slot * MONTH_STEP; t < (slot + 1) * MONTH_STEP; t++)
        sum += rates[column][t];
    return sum / MONTH_STEP;
}

const char *readings_file(struct scratch *scratch, const char *headings, float *const *rates,
                          int count, int days) {
    return table_file(scratch, headings, count, days * DAY / MONTH_STEP, mean_of_slot, rates);
}

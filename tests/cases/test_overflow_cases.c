/* Probabilities from an independent sampler that replays on a time grid, each with its standard
 * error. */
#include "tests/risk/probe.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static const char *number_at(const json_t *list, size_t index, struct short_text *text) {
    *text = format_exact(json_number_value(json_array_get(list, index)));
    return text->text;
}

static double field(const json_t *object, const char *name) {
    return json_number_value(json_object_get(object, name));
}

/* The queues are named from "a" on, and a class is name, route, rate, beta, load and duration. */
static struct rig rig_of(const json_t *given) {
    double capacities[8];
    int count = (int)json_object_size(json_object_get(given, "capacity"));
    for (int q = 0; q < count; q++)
        capacities[q] =
            field(json_object_get(given, "capacity"), (const char[]){(char)('a' + q), 0});
    struct rig rig = rig_new(count, capacities);
    for (size_t c = 0; c < json_array_size(json_object_get(given, "classes")); c++) {
        const json_t *row = json_array_get(json_object_get(given, "classes"), c);
        struct short_text texts[4];
        ADD_CLASS(rig, "route", json_string_value(json_array_get(row, 1)), "rate",
                  number_at(row, 2, &texts[0]), "beta", number_at(row, 3, &texts[1]), "load",
                  number_at(row, 4, &texts[2]), "duration", number_at(row, 5, &texts[3]));
    }
    set_buffers(&rig, json_object_get(given, "buffer") ? field(given, "buffer") : INFINITY);
    return rig;
}

/* The reference's grid costs up to 5 %. It also averages each step, which hides what small buffers
 * upstream lose in a long window, and it counts a whole step as overflowing where thin sessions
 * lose for part of one. Those figures are too high. So a window is compared with buffers upstream
 * that absorb brief overloads, as the grid does, and thin sessions by their loss. */
static void check_case(const json_t *given) {
    struct rig rig = rig_of(given);
    struct probe probe = {.queue = json_string_value(json_object_get(given, "queue"))[0] - 'a',
                          .level = field(given, "level"),
                          .window = field(given, "window"),
                          .analyzed = true};
    double truth = field(given, "probability"),
           allowance = 0.05 + 3 * field(given, "relative_error");
    if (probe.window > 0)
        set_buffers(&rig, fmax(1, probe.window / 200));
    struct probed probed = probe_risk(&rig, probe);
    if (probe.window > 0 || probe.level > 0)
        assert_figure(probe.window > 0 ? probed.window : probed.tail, truth, allowance);
    else
        assert_figure(probed.loss_rate, field(given, "loss_rate"), allowance);
    if (strcmp(json_string_value(json_object_get(given, "kind")), "shallow") == 0)
        assert_figure(probed.overflow, truth, allowance);
    rig_free(&rig);
}

static void small_networks_agree(void **state) {
    json_t *cases = json_load_file("tests/cases/overflow.json", 0, NULL);
    (void)state;
    assert_int_equal(json_array_size(cases), 21);
    for (size_t i = 0; i < json_array_size(cases); i++)
        check_case(json_array_get(cases, i));
    json_decref(cases);
}

static struct figure figure_in(const buftail_value *object, const char *key) {
    const char *method = buftail_value_text(buftail_value_field(object, "method"));
    return (struct figure){buftail_value_number(buftail_value_field(object, key)),
                           buftail_value_number(buftail_value_field(object, "low")),
                           buftail_value_number(buftail_value_field(object, "high")),
                           strcmp(method, "sampled") == 0 ? METHOD_SAMPLED : METHOD_EXACT,
                           (unsigned)buftail_value_size(buftail_value_field(object, "doubts")),
                           0};
}

/* A row has the queue, its overflow and loss rate, and for some the three usual windows. */
static void check_row(buftail_context *ctx, const buftail_model *model, char *row) {
    char *rest = strchr(row, '\t'), *end;
    double values[5];
    int count = 0;
    *rest++ = '\0';
    for (; count < 5 && (values[count] = strtod(rest, &end), end > rest); rest = end)
        count++;
    buftail_option_clear(ctx, "queue");
    buftail_option_clear(ctx, "windows");
    assert_succeeds(ctx, buftail_option_set(ctx, "queue", row) &&
                             (count == 5 || buftail_option_set(ctx, "windows", "none")));
    buftail_result *result = buftail_risk(ctx, model);
    assert_succeeds(ctx, result);
    const buftail_value *queue =
        buftail_value_at(buftail_value_field(buftail_result_value(ctx, result), "queues"), 0);
    for (int i = 0; i < count; i++) {
        struct figure figure =
            i > 1
                ? figure_in(buftail_value_at(buftail_value_field(queue, "windows"), (size_t)i - 2),
                            "probability")
                : figure_in(buftail_value_field(queue, i == 0 ? "overflow" : "loss"),
                            i == 0 ? "probability" : "rate");
        if (values[i] > 0)
            assert_figure(figure, values[i], 0.08);
        else
            assert_true(figure.high == 0);
    }
    buftail_result_free(result);
}

static void the_example_backbone_agrees(void **state) {
    buftail_context *ctx = buftail_context_new();
    FILE *table = fopen("tests/cases/overflow-abilene.tsv", "r");
    char row[200];
    int rows = 0;
    (void)state;
    assert_succeeds(ctx, buftail_option_set(ctx, "traffic", "examples/abilene.csv") &&
                             buftail_option_set(ctx, "buffer", "50ms"));
    buftail_model *model = buftail_model_read(ctx, "examples/abilene.graphml");
    assert_true(table && fgets(row, sizeof row, table));
    for (; fgets(row, sizeof row, table); rows++)
        check_row(ctx, model, row);
    assert_int_equal(rows, 27);
    fclose(table);
    buftail_model_free(model);
    buftail_context_free(ctx);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_networks_agree),
        cmocka_unit_test(the_example_backbone_agrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

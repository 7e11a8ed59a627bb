#include "tests/topology/traffic_files.h"

#include "api/options/reading.h"
#include "topology/traffic/traffic.h"

#include <math.h>

buftail_model *traffic_nodes(struct scratch *scratch) {
    static const char *const names[] = {"A", "B", "C", "New York", "Zürich", "Łódź", "x>y"};
    scratch_reset(scratch);
    buftail_model *model = buftail_model_new(scratch->ctx);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_succeeds(scratch->ctx,
                        buftail_model_add_node(scratch->ctx, model, names[i], INFINITY));
    return model;
}

static bool add_file(struct scratch *scratch, buftail_model *model, const char *path) {
    struct traffic_request request = read_traffic_request(scratch->ctx);
    struct traffic_builder *builder = traffic_builder_open(scratch->ctx, model, &request);
    bool done = builder && traffic_add_file(builder, path);
    traffic_builder_close(builder);
    return done;
}

buftail_model *traffic_from_file(struct scratch *scratch, const char *path) {
    buftail_model *model = traffic_nodes(scratch);
    assert_succeeds(scratch->ctx, add_file(scratch, model, path));
    return model;
}

buftail_model *traffic_from_text(struct scratch *scratch, const char *text) {
    return traffic_from_file(scratch, scratch_file(scratch, text));
}

void assert_traffic(buftail_model *model, const char *expected) {
    char text[1024] = "";
    FILE *stream = fmemopen(text, sizeof text, "w");
    for (int c = 0; c < model->class_count; c++) {
        const struct traffic_class *read = &model->classes[c];
        fprintf(stream, "%s|", read->name);
        for (int i = 0; i < read->route_length; i++)
            fprintf(stream, "%s%s", i ? "," : "", model->nodes[read->route[i]].name);
        if (!read->route_length)
            fprintf(stream, "%s..%s", model->nodes[read->source].name,
                    model->nodes[read->target].name);
        fprintf(stream, "|%.15g|%.15g|%.16g;", read->load, read->rate, read->beta);
    }
    fclose(stream);
    buftail_model_free(model);
    assert_string_equal(text, expected);
}

void assert_traffic_refused(struct scratch *scratch, const struct refusal *refusals) {
    for (; refusals->text; refusals++) {
        buftail_model *model = traffic_nodes(scratch);
        bool done = add_file(scratch, model, scratch_file(scratch, refusals->text));
        buftail_model_free(model);
        if (done)
            fail_msg("accepted: %s", refusals->text);
        assert_contains(buftail_error_message(scratch->ctx), refusals->reason);
        assert_int_equal(buftail_error_status(scratch->ctx), BUFTAIL_BAD_INPUT);
    }
}

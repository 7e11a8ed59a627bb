#include "reports/summary.h"

#include "fixedpoint/sessions.h"
#include "reports/page.h"

void write_model_summary(struct report *out, const struct network *network) {
    const buftail_model *model = network->model;
    const char *name = model->title ? model->title : model->path;
    const char *synthetic = "";
    if (model->gravity > 0)
        synthetic = phrase(out,
                           " The traffic is synthetic, not measured: all-pairs gravity demand, "
                           "scaled so that the busiest queue runs at %.4g%%.",
                           100 * model->gravity);
    paragraph(out, "%s has %s, %s, %s and %s.%s", name ? name : "The network",
              counted(out, model->node_count, "node"), counted(out, model->link_count, "link"),
              counted(out, network->queue_count, "queue"),
              counted(out, model->class_count, "traffic class"), synthetic);
}

void put_model_summary(struct json root, const buftail_model *model) {
    struct json object = put_object(root, "model");
    put_text(object, "file", model->path);
    put_text(object, "title", model->title);
    put_text(object, "routing", model->single_path ? "single" : "ecmp");
    put_number(object, "gravity", model->gravity > 0 ? model->gravity : NAN);
}

bool meets_gate(double exponent, double gate) { return isnan(gate) || reaches(exponent, gate); }

void write_gate(struct report *out, double weakest_exponent, double gate) {
    if (isnan(gate))
        return;
    if (meets_gate(weakest_exponent, gate))
        paragraph(out, "Gate passed: no tail exponent is below %.9g.", gate);
    else
        paragraph(out, "Gate FAILED: the weakest tail exponent, %.9g, is below %.9g.",
                  weakest_exponent, gate);
}

void put_gate(struct json root, double weakest_exponent, double gate) {
    if (isnan(gate))
        return;
    struct json object = put_object(root, "gate");
    put_number(object, "min_exponent", gate);
    put_flag(object, "passes", meets_gate(weakest_exponent, gate));
}

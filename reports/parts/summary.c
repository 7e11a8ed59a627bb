#include "reports/parts/summary.h"

#include "reports/parts/period.h"
#include "reports/write/text.h"
#include "topology/service.h"

#include <math.h>

void write_model_summary(struct report *out, const struct network *network) {
    const buftail_model *model = network->model;
    const char *name = model->title ? model->title : model->path;
    const char *synthetic = period_sentence(out, model);
    if (model->gravity > 0)
        synthetic = phrase(out,
                           " The traffic is synthetic, not measured: all-pairs gravity demand, "
                           "scaled so that the busiest queue runs at %.4g%%.",
                           100 * model->gravity);
    const char *bundles =
        network->queue_count > network->named_count
            ? " A bundle counts as one queue, and its rates and figures are those of one member."
            : "";
    paragraph(out, "%s has %s, %s, %s and %s.%s%s", name ? name : "The network",
              counted(out, model->node_count, "node"), counted(out, model->link_count, "link"),
              counted(out, network->named_count, "queue"),
              counted(out, model->class_count, "traffic class"), bundles, synthetic);
}

void put_model_summary(struct json root, const buftail_model *model) {
    struct json object = put_object(root, "model");
    put_text(object, "file", model->path);
    put_text(object, "title", model->title);
    put_text(object, "routing", model->single_path ? "single" : "ecmp");
    put_number(object, "gravity", model->gravity > 0 ? model->gravity : NAN);
    if (class_beyond_fifo(model))
        put_flag(object, "fixed_rate_fifo", false);
    put_period(root, model);
}

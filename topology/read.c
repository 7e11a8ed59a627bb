#include "topology/read.h"

#include "topology/formats/formats.h"
#include "topology/formats/readers.h"
#include "topology/import/importer.h"
#include "topology/size_limits.h"

#include <string.h>

static bool read_document(struct importer *importer, const char *path) {
    buftail_context *ctx = importer->ctx;
    struct input *input = input_open(ctx, path, MOST_NETWORK_MEBIBYTES);
    const struct file_format *format = input ? identify_format(ctx, input, FOR_NETWORK) : NULL;
    if (format && importer->request->graph && format->read != read_graphml &&
        format->read != read_gml)
        warn_user(ctx, "--graph is not used, since %s is %s, which holds one network",
                  input_name(path), format->name);
    bool read = format && format->read(ctx, input, importer->request, &importer->document);
    input_close(input);
    return read;
}

buftail_model *model_load(buftail_context *ctx, const char *path,
                          const struct model_request *request) {
    if (request->traffic_path && strcmp(request->traffic_path, "-") == 0 &&
        strcmp(path, "-") == 0) {
        fail(ctx, BUFTAIL_BAD_USAGE,
             "the network and the traffic cannot both come from standard input");
        return NULL;
    }
    buftail_model *model = model_new(ctx);
    if (!model)
        return NULL;
    model->path = arena_format(ctx, &model->arena, "%s", input_name(path));
    struct importer importer = {.ctx = ctx,
                                .model = model,
                                .request = request,
                                .document = document_begin(ctx, &model->arena, model->path)};
    bool imported = model->path && read_document(&importer, path) && import_document(&importer);
    name_index_free(&importer.elements);
    document_free(&importer.document);
    if (imported)
        return model;
    buftail_model_free(model);
    return NULL;
}

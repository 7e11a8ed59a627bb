#include "api/options/writing.h"

#include "api/options.h"

struct write_request read_write_request(const buftail_context *ctx, const char *format) {
    return (struct write_request){
        .format = format,
        .all = option_given(ctx, "all"),
        .topology_only = option_given(ctx, "no-class-nodes"),
    };
}

bool result_write(buftail_context *ctx, const buftail_result *result, const char *format,
                  FILE *stream) {
    struct write_request request = read_write_request(ctx, format);
    return write_result(ctx, result, &request, stream);
}

#include "api/options/writing.h"

#include "api/options.h"

struct write_request read_write_request(const buftail_context *ctx, const char *format) {
    return (struct write_request){
        .format = format,
        .all = option_given(ctx, "all"),
        .topology_only = option_given(ctx, "no-class-nodes"),
    };
}

#include "api/call.h"

bool require_argument(buftail_context *ctx, const void *argument, const char *name) {
    return argument || fail(ctx, BUFTAIL_BAD_USAGE, "the %s is NULL", name);
}

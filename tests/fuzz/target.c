#include "tests/fuzz/target.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

const char *fuzz_file(const uint8_t *data, size_t size) {
    static FILE *file;
    static char path[32];
    if (!file)
        file = tmpfile();
    EXPECT(file && ftruncate(fileno(file), (off_t)size) == 0);
    EXPECT(pwrite(fileno(file), data, size, 0) == (ssize_t)size);
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    return path;
}

char *fuzz_text(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    EXPECT(text);
    return text;
}

buftail_model *fuzz_model(buftail_context *ctx) {
    static const char *const names[] = {"A", "B", "C", "1", "New York", "Zürich", "x>y", "=z-"};
    buftail_model *model = buftail_model_new(ctx);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        EXPECT(buftail_model_add_node(ctx, model, names[i], INFINITY));
    return model;
}

void expect_outcome(const buftail_context *ctx, bool done) {
    EXPECT(done == (buftail_error_status(ctx) == BUFTAIL_OK));
    EXPECT(done == (*buftail_error_message(ctx) == '\0'));
}

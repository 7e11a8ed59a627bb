/* Numbers with units, and speed labels. */
#include "support/units/units.h"
#include "tests/fuzz/target.h"

#include <math.h>

static void read_and_write_back(const char *text, enum quantity kind) {
    double value = NAN, again = NAN;
    if (parse_quantity(text, kind, &value) || value < 0)
        return;
    EXPECT(!parse_quantity(format_exact(value).text, kind, &again) && again == value);
    if (value > 1e-300 && value < 1e300) {
        EXPECT(!parse_quantity(format_quantity(value, kind).text, kind, &again));
        EXPECT(fabs(again / value - 1) < 1e-3);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_text(data, size);
    for (enum quantity kind = QUANTITY_NUMBER; kind <= QUANTITY_FREQUENCY; kind++)
        read_and_write_back(text, kind);
    double rate = NAN;
    if (parse_speed_label(text, &rate))
        EXPECT(rate > 0 && isfinite(rate));
    free(text);
    return 0;
}

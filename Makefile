BUILD ?= build
CFLAGS ?= -O2 -g
PACKAGES = igraph gsl libxml-2.0 jansson zlib
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
           -Wformat=2 -Wvla -Wundef
ALL_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -fopenmp -ffp-contract=off -I. -Iinclude $(WARNINGS) $(CFLAGS) \
             $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES)))
LIBS = $(shell pkg-config --libs $(PACKAGES)) -lcsv -lm

FOLDERS = support topology fixedpoint knapsack fluid formulas studies reports api
objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)))
LIBRARY_OBJECTS = $(call objects,$(FOLDERS:=/*.c) $(FOLDERS:=/*/*.c))
TEST_HELPERS = $(call objects,$(filter-out $(wildcard tests/*/test_*.c),$(wildcard tests/*/*.c)))
TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c))

$(BUILD)/buftail: $(call objects,cli/*.c) $(BUILD)/internal.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/internal.a: $(LIBRARY_OBJECTS)
	rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/test-helpers.a: $(TEST_HELPERS)
	rm -f $@ && $(AR) qcs $@ $^

$(TESTS): %: %.o $(BUILD)/test-helpers.a $(BUILD)/internal.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) -lcmocka

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

test: $(TESTS)
	for program in $(TESTS); do $$program || exit 1; done

.PHONY: test
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)

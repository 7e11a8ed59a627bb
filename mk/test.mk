# Each test_NAME.c below tests/ is a cmocka program; the other C files there are shared helpers.
# ONLY picks the programs whose path holds one of its words: make test ONLY='knapsack units'.
# EXCEPT leaves programs out in the same way.
TEST_FILES := $(filter tests/%.c,$(C_FILES))
TEST_SOURCES := $(wildcard tests/*/test_*.c tests/*/*/test_*.c)
TEST_HELPERS = $(call objects,$(filter-out $(TEST_SOURCES) tests/fuzz/%,$(TEST_FILES)))
TESTS = $(TEST_SOURCES:%.c=$(BUILD)/%)
matching = $(foreach path,$(2),$(if $(findstring $(1),$(path)),$(path)))
tests_named = $(sort $(foreach word,$(1),$(call matching,$(word),$(TESTS))))
CHOSEN_TESTS = $(filter-out $(call tests_named,$(EXCEPT)),$(if $(ONLY),$(call tests_named,$(ONLY)),$(TESTS)))
SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

.PHONY: test sanitize

test: $(CHOSEN_TESTS) $(if $(wildcard cli/*.c),$(BUILD)/buftail) ## run the tests; ONLY=WORD picks some
	@BUFTAIL_PROGRAM=$(BUILD)/buftail tests/run.sh $(CHOSEN_TESTS)

sanitize: | need-test ## run the tests under AddressSanitizer and UBSan
	$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize \
	    CFLAGS='-O1 -g1 -fno-omit-frame-pointer $(SANITIZERS)'

$(TESTS:=.o) $(TEST_HELPERS): | need-test

$(BUILD)/test-helpers.a: $(TEST_HELPERS)
	$(call step,archive) rm -f $@ && $(AR) qcs $@ $^

$(TESTS): %: %.o $(BUILD)/test-helpers.a $(BUILD)/internal.a
	$(call step,link) $(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) -lcmocka

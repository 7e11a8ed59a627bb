# Each tests/fuzz/fuzz_NAME.c is a libFuzzer target. It starts from tests/fuzz/seeds/NAME and from
# the corpus of earlier runs, and leaves any failing input in $(BUILD)/fuzz/findings.
FUZZ_TARGETS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang

.PHONY: fuzz fuzz-programs

fuzz: fuzz-programs ## fuzz each reader for FUZZ_SECONDS; FUZZ_TARGETS picks some
	@set -e; for name in $(FUZZ_TARGETS); do \
	    mkdir -p $(BUILD)/fuzz/corpus/$$name $(BUILD)/fuzz/findings; \
	    $(BUILD)/fuzz/fuzz_$$name $(BUILD)/fuzz/corpus/$$name \
	        $$(ls -d tests/fuzz/seeds/$$name 2>/dev/null) -max_total_time=$(FUZZ_SECONDS) \
	        -max_len=4096 -timeout=20 -artifact_prefix=$(BUILD)/fuzz/findings/$$name-; \
	done

fuzz-programs: | need-fuzz
	$(MAKE) --no-print-directory $(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz_%) BUILD=$(BUILD)/fuzz \
	    CC='$(FUZZ_CC)' CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)'

$(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(BUILD)/tests/fuzz/target.o $(BUILD)/internal.a
	$(call step,link) $(CC) $(ALL_CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LIBS)

.SECONDARY: $(call objects,tests/fuzz/*.c)

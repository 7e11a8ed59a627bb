# FILES narrows the C checks and `make format`: make lint-c FILES='knapsack/*.c'.
CHOSEN_C_FILES = $(if $(FILES),$(wildcard $(FILES)),$(C_FILES))
PYTHON_FILES := setup.py $(filter-out %/_functions.pyi,$(call sources,py) $(call sources,pyi))
# The package is checked as it is built, with its generated functions. Its tests have no types.
TYPED_FILES = $(filter-out python/buftail/% tests/python/%,$(PYTHON_FILES)) $(PYTHON_PACKAGE)
SHELL_FILES := .ci/run $(call sources,sh) $(call sources,bash)
tidy_stamps = $(patsubst %.c,$(BUILD)/%.tidy,$(filter %.c,$(1)))

.PHONY: lint lint-c lint-layers lint-python lint-shell format

lint: lint-c lint-layers lint-python lint-shell ## run the formatter checks, linters and type checkers of C, Python and shell

lint-c: $(call tidy_stamps,$(CHOSEN_C_FILES)) | need-lint
	$(call step,clang-format,sources) clang-format --dry-run --Werror $(CHOSEN_C_FILES)

# The object stands for the source and its headers, so only what changed is checked again.
$(call tidy_stamps,$(C_FILES)): $(BUILD)/%.tidy: $(BUILD)/%.o .clang-tidy | need-lint
	$(call step,clang-tidy,$*.c) clang-tidy --quiet $*.c -- $(SOURCE_FLAGS) -fno-caret-diagnostics
	@touch $@

lint-layers:
	$(call step,check,includes) awk -v folders='$(FOLDERS)' -f .ci/layers.awk \
	    $(filter $(FOLDERS:=/%) cli/%,$(C_FILES))

lint-python: python | need-lint
	$(call step,flake8,scripts) $(PYTHON) -m flake8 $(PYTHON_FILES)
	$(call step,mypy,scripts) $(PYTHON) -m mypy --cache-dir $(BUILD)/mypy $(TYPED_FILES)

lint-shell: | need-lint
	$(call step,shellcheck,scripts) shellcheck $(SHELL_FILES)

format: | need-lint ## lay out the C files
	$(call step,clang-format,sources) clang-format -i $(CHOSEN_C_FILES)

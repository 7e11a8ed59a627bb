# The HTML report: its script and styles become part of the library. Only its checks need Node.js.
PAGE_SCRIPTS := $(sort $(wildcard reports/html/script/*.js reports/html/script/*/*.js))
PAGE_STYLES := $(sort $(wildcard reports/html/style/*.css))
PAGE_OBJECTS = $(BUILD)/page_script.o $(BUILD)/page_style.o
LIBRARY_OBJECTS += $(PAGE_OBJECTS)

$(BUILD)/internal.a: $(PAGE_OBJECTS)

# main.js starts the page, so it has to come last.
$(BUILD)/page_script.c: $(filter-out %/main.js,$(PAGE_SCRIPTS)) reports/html/script/main.js
$(BUILD)/page_style.c: $(PAGE_STYLES)
$(PAGE_OBJECTS:.o=.c): $(BUILD)/%.c: reports/html/embed.sh
	@mkdir -p $(@D)
	$(call step,embed) reports/html/embed.sh $* $(filter-out %.sh,$^) >$@

$(PAGE_OBJECTS): %.o: %.c reports/html/assets.h | need-all
	$(call step,compile,$<) $(CC) $(ALL_CFLAGS) -c -o $@ $<

NODE_MODULES = tests/html/node_modules
NODE_TOOLS = $(NODE_MODULES)/.bin
PAGE_CODE = reports/html/script tests/html/*.js
PRETTIER = $(NODE_TOOLS)/prettier --log-level warn --print-width 100 $(PAGE_CODE) reports/html/style

.PHONY: test-html lint-html format-html

test-html lint-html format-html: $(NODE_MODULES)/.package-lock.json

$(NODE_MODULES)/.package-lock.json: tests/html/package-lock.json | need-lint-html
	$(call step,install,$(@D)) cd tests/html && npm ci --ignore-scripts --no-audit --no-fund

test-html: $(BUILD)/buftail | need-test-html ## use the HTML reports in headless Chromium
	@BUFTAIL_PROGRAM=$(BUILD)/buftail node --test tests/html/*.test.js

lint-html: ## check the report's script with Prettier, ESLint and tsc
	$(call step,prettier,scripts) $(PRETTIER) --check
	$(call step,eslint,scripts) $(NODE_TOOLS)/eslint --config tests/html/eslint.config.js $(PAGE_CODE)
	$(call step,tsc,scripts) $(NODE_TOOLS)/tsc --project tests/html

format-html: ## lay out the report's script and styles
	$(call step,prettier,scripts) $(PRETTIER) --write

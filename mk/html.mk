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

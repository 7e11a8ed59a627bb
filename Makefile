# Builds build/buftail. `make help` lists the other goals, which live in mk/.
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PYTHON ?= /usr/bin/python3
VERSION := $(shell sed -n 's/^.define BUFTAIL_VERSION "\(.*\)"/\1/p' include/buftail.h)

# Use every core unless told otherwise; `make clean all` has to keep its order.
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif

# pkg-config is asked once, by the first recipe that needs it, and so after `deps` has run.
PACKAGES = igraph gsl libxml-2.0 jansson zlib libutf8proc
remember = $(eval $(1) := $(shell $(PKG_CONFIG) $(2) $(PACKAGES)))$($(1))
PACKAGE_CFLAGS = $(call remember,PACKAGE_CFLAGS,--cflags)
PACKAGE_LIBS = $(call remember,PACKAGE_LIBS,--libs)

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
           -Wformat=2 -Wvla -Wundef
SOURCE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -pthread -I. -Iinclude $(WARNINGS) $(CPPFLAGS) \
               $(patsubst -I%,-isystem %,$(PACKAGE_CFLAGS))
# Without fused multiply-add, every processor rounds alike and so breaks ties alike.
ALL_CFLAGS = $(SOURCE_FLAGS) -ffp-contract=off -fPIC -fno-semantic-interposition $(CFLAGS)
OTHER_LIBS = -lcsv -lm
LIBS = $(PACKAGE_LIBS) $(OTHER_LIBS)

FOLDERS = support topology fixedpoint knapsack sources fluid formulas risk elastic evaluate studies reports api
objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)))
LIBRARY_OBJECTS = $(call objects,$(FOLDERS:=/*.c) $(FOLDERS:=/*/*.c) $(FOLDERS:=/*/*/*.c))
sources = $(filter-out build/% $(BUILD)/% node_modules/% tests/html/node_modules/%, \
                       $(wildcard */*.$(1) */*/*.$(1) $(FOLDERS:=/*/*/*.$(1)) tests/*/*/*.$(1)))
C_FILES := $(call sources,[ch])

# One short line for each step, the whole command with V=1, and nothing with --silent.
step = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '  $(1) $(or $(2),$@)';))

.PHONY: all deps demo clean help
.DELETE_ON_ERROR:

all: $(BUILD)/buftail ## build the program

$(BUILD)/buftail: $(call objects,cli/*.c cli/*/*.c) $(BUILD)/internal.a
	$(call step,link) $(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/internal.a: $(LIBRARY_OBJECTS)
	$(call step,archive) rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/%.o: %.c | need-all
	@mkdir -p $(@D)
	$(call step,compile,$<) $(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

deps: ## install the Debian packages that the build, the tests and the other goals given need
	@packaging/dependencies.sh install all test $(MAKECMDGOALS)

# need-GOAL names the packages that GOAL lacks, after `deps` if that was asked for.
need-%: | $(filter deps,$(MAKECMDGOALS))
	@CC='$(CC) $(CPPFLAGS)' PKG_CONFIG='$(PKG_CONFIG)' PYTHON='$(PYTHON)' \
	    packaging/dependencies.sh check $*

demo: $(BUILD)/buftail ## find the risks of an example backbone
	$(BUILD)/buftail risk examples/abilene.graphml --traffic examples/abilene.csv --buffer 50ms

clean: ## remove everything built
	rm -rf $(BUILD)

help: ## list these goals
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-14s %s\n", $$1, $$2 }' Makefile mk/*.mk

include $(sort $(wildcard mk/*.mk))
-include $(wildcard $(patsubst %.c,$(BUILD)/%.d,$(filter %.c,$(C_FILES))))

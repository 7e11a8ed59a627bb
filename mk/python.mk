# The Python package, laid out in $(BUILD)/python so that it works without being installed. pip
# builds the same compiled module, through setup.py.
PYTHON_PACKAGE = $(BUILD)/python/buftail
PYTHON_MODULE = $(PYTHON_PACKAGE)/_native.abi3.so
PACKAGE_SOURCES := $(filter-out %/_functions.pyi,$(wildcard python/buftail/*.py python/buftail/*.pyi)) \
                   python/buftail/py.typed
PACKAGE_COPIES = $(PACKAGE_SOURCES:%=$(BUILD)/%)
NATIVE_OBJECTS = $(call objects,python/native/*.c)
PYTHON_INCLUDE ?= $(shell $(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')
with_package = PYTHONPATH='$(abspath $(BUILD))/python'

.PHONY: python test-python wheel

python: $(PYTHON_PACKAGE)/_functions.pyi ## build the Python package in build/python

$(NATIVE_OBJECTS) $(NATIVE_OBJECTS:.o=.tidy): private SOURCE_FLAGS += -isystem '$(PYTHON_INCLUDE)'
$(NATIVE_OBJECTS): | need-python

# Only its entry point is exported, so it cannot clash with a libbuftail in the same process.
$(PYTHON_MODULE): $(NATIVE_OBJECTS) $(BUILD)/internal.a python/native/exports.map
	@mkdir -p $(@D)
	$(call step,link) $(CC) $(ALL_CFLAGS) $(LDFLAGS) -shared -o $@ $(filter-out %.map,$^) $(LIBS) \
	    -Wl,--version-script,python/native/exports.map

$(PACKAGE_COPIES): $(BUILD)/%: %
	@mkdir -p $(@D) && cp $< $@

$(PYTHON_PACKAGE)/_functions.pyi: python/write_stubs.py $(PYTHON_MODULE) $(PACKAGE_COPIES)
	$(call step,generate) $(PYTHON) $< $(@D)

test-python: python $(BUILD)/buftail | need-test-python ## test the Python package; ONLY=WORD picks some
	@$(with_package) BUFTAIL_PROGRAM=$(BUILD)/buftail $(PYTHON) -m pytest -q -p no:cacheprovider \
	    $(if $(ONLY),-k '$(ONLY)')

wheel: $(PYTHON_MODULE) | need-wheel ## build a wheel and a Python source archive in build/dist
	@rm -rf $(BUILD)/dist
	$(call step,pack,$(BUILD)/dist) BUILD=$(BUILD) MAKEFLAGS= $(PYTHON) -m build --no-isolation \
	    --sdist --wheel --outdir $(BUILD)/dist >$(BUILD)/wheel.log 2>&1 || ! cat $(BUILD)/wheel.log

# The C program that a call from Python is measured against.
bench: python $(BUILD)/call

$(BUILD)/call: $(BUILD)/bench/call.o $(BUILD)/internal.a
	$(call step,link) $(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

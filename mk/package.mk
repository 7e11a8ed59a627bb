# The libraries, installation and release archives. docs/install.md describes them.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
OBJCOPY ?= objcopy
LDCONFIG ?= ldconfig

# The soname changes only if a release breaks programs that were linked with an earlier one.
SONAME = libbuftail.so.0
SHARED_LIBRARY = libbuftail.so.$(VERSION)
TARBALL = $(BUILD)/buftail-$(VERSION).tar.gz

# Each installed file, below DESTDIR.
INSTALLED_PROGRAM = $(DESTDIR)$(BINDIR)/buftail
INSTALLED_HEADER = $(DESTDIR)$(INCLUDEDIR)/buftail.h
INSTALLED_LIBRARIES = $(DESTDIR)$(LIBDIR)
INSTALLED_PC = $(DESTDIR)$(LIBDIR)/pkgconfig/buftail.pc
INSTALLED_MAN_PAGE = $(DESTDIR)$(DATADIR)/man/man1/buftail.1
INSTALLED_COMPLETION = $(DESTDIR)$(DATADIR)/bash-completion/completions/buftail
INSTALLED_DOCS = $(DESTDIR)$(DATADIR)/doc/buftail
DOCUMENTS = README.md LICENSE include/buftail.h \
            $(wildcard CONTRIBUTING.md CITATION.cff docs/*.* docs/*/*.* examples/*.* examples/*/*.*)
update_linker_cache = [ -n '$(DESTDIR)' ] || [ "$$(id -u)" -ne 0 ] || $(LDCONFIG) || true

.PHONY: installable install uninstall dist deb test-package

installable: $(addprefix $(BUILD)/,buftail libbuftail.a $(SHARED_LIBRARY) buftail.1 buftail.bash)

$(BUILD)/$(SHARED_LIBRARY): $(LIBRARY_OBJECTS) packaging/buftail.map
	$(call step,link) $(CC) $(ALL_CFLAGS) $(LDFLAGS) -shared -o $@ $(LIBRARY_OBJECTS) $(LIBS) \
	    -Wl,-soname,$(SONAME),--version-script,packaging/buftail.map,--no-undefined

# Merged into one object, the internal names can be made local, and so clash with no caller's.
$(BUILD)/libbuftail.a: $(LIBRARY_OBJECTS)
	@$(LD) -r -d -o $(BUILD)/libbuftail.o $^
	@$(OBJCOPY) --wildcard --keep-global-symbol='buftail_*' $(BUILD)/libbuftail.o
	$(call step,archive) rm -f $@ && $(AR) rcs $@ $(BUILD)/libbuftail.o

# The man page and the completion are made from --help, so they cannot drift from the program.
$(BUILD)/help.txt: $(BUILD)/buftail packaging/collect-help.sh
	@packaging/collect-help.sh $< >$@

$(BUILD)/buftail.1: $(BUILD)/help.txt packaging/man-page.awk
	$(call step,generate) awk -v version=$(VERSION) -f packaging/man-page.awk $< >$@

$(BUILD)/buftail.bash: $(BUILD)/help.txt packaging/completion.awk packaging/completion.bash
	$(call step,generate) awk -f packaging/completion.awk $< | cat packaging/completion.bash - >$@

install: installable ## install under PREFIX (/usr/local), staged in DESTDIR if given
	install -D -m 755 $(BUILD)/buftail '$(INSTALLED_PROGRAM)'
	install -D -m 644 include/buftail.h '$(INSTALLED_HEADER)'
	install -D -m 644 -t '$(INSTALLED_LIBRARIES)' $(BUILD)/libbuftail.a $(BUILD)/$(SHARED_LIBRARY)
	ln -sf $(SHARED_LIBRARY) '$(INSTALLED_LIBRARIES)/$(SONAME)'
	ln -sf $(SONAME) '$(INSTALLED_LIBRARIES)/libbuftail.so'
	@sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	    -e 's|@VERSION@|$(VERSION)|; s|@PACKAGES@|$(PACKAGES)|; s|@LIBS@|$(OTHER_LIBS) -pthread|' \
	    packaging/buftail.pc.in | install -D -m 644 /dev/stdin '$(INSTALLED_PC)'
	install -D -m 644 $(BUILD)/buftail.1 '$(INSTALLED_MAN_PAGE)'
	install -D -m 644 $(BUILD)/buftail.bash '$(INSTALLED_COMPLETION)'
	@for file in $(DOCUMENTS); do install -D -m 644 $$file '$(INSTALLED_DOCS)'/$$file || exit; done
	@$(update_linker_cache)

uninstall: ## remove what install put there
	rm -f '$(INSTALLED_PROGRAM)' '$(INSTALLED_HEADER)' '$(INSTALLED_PC)' '$(INSTALLED_MAN_PAGE)' \
	    '$(INSTALLED_COMPLETION)'
	rm -f $(foreach file,libbuftail.a libbuftail.so $(SONAME) $(SHARED_LIBRARY),'$(INSTALLED_LIBRARIES)/$(file)')
	@for file in $(DOCUMENTS); do rm -f '$(INSTALLED_DOCS)'/$$file; done
	@[ ! -d '$(INSTALLED_DOCS)' ] || find '$(INSTALLED_DOCS)' -type d -empty -delete
	@$(update_linker_cache)

dist: | need-dist ## pack the last commit as build/buftail-VERSION.tar.gz
	@mkdir -p $(BUILD)
	git archive --prefix=buftail-$(VERSION)/ -o $(TARBALL) HEAD

deb: installable | need-deb ## build a Debian package in build/
	@rm -rf $(BUILD)/deb
	@$(MAKE) --silent install DESTDIR='$(abspath $(BUILD))/deb/debian/buftail' PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -q DEB_HOST_MULTIARCH)
	@packaging/make-deb.sh $(BUILD)/deb $(VERSION) $(BUILD)

test-package: dist deb wheel | need-test-package ## install from each kind of package, and use it
	+@tests/package/check.sh $(TARBALL) $(BUILD)/buftail_$(VERSION)_*.deb
	+@tests/package/check-python.sh $(PYTHON) $(BUILD)/dist

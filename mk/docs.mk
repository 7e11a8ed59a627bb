# The manual's commands run against an installed copy, so that they can also use the library.
PAGES ?= README.md $(wildcard docs/*.md examples/*.md)
DOCS_PREFIX = $(abspath $(BUILD))/docs-prefix

.PHONY: test-docs refresh-docs

test-docs: ## check the manual's commands, fields and links; PAGES=FILE picks the commands
refresh-docs: ## rewrite the output that the manual shows where it has changed

test-docs refresh-docs: installable | need-test-docs
	@$(MAKE) --silent install PREFIX='$(DOCS_PREFIX)' DESTDIR= LDCONFIG=true
	@$(PYTHON) tests/docs/console_blocks.py --prefix '$(DOCS_PREFIX)' \
	    $(if $(filter refresh-docs,$@),--refresh) $(PAGES)
	@$(PYTHON) tests/docs/json_fields.py '$(DOCS_PREFIX)/bin/buftail'
	@$(PYTHON) tests/docs/references.py

.PHONY: validation

validation: $(BUILD)/buftail | need-validation ## rebuild the plots and tables of docs/validation.md
	@$(PYTHON) -m validation --program $< --folder $(BUILD)/validation

# make bench [ZOO=FOLDER] [SEED=N] [NETWORKS='ring kdl'] [SECTIONS=analyze] [BASELINE=no]
option = $(if $(2),--$(1) $(2))

.PHONY: bench

bench: $(BUILD)/buftail | need-bench ## measure speed and proofs; see docs/performance.md
	@$(PYTHON) -m bench --program $< --folder $(BUILD)/bench $(call option,zoo,$(ZOO)) \
	    $(call option,seed,$(SEED)) $(call option,networks,$(NETWORKS)) \
	    $(call option,sections,$(SECTIONS)) $(call option,baseline,$(BASELINE))

# The program that the simulator's benchmark is measured against.
bench: $(BUILD)/variates

$(BUILD)/variates: $(BUILD)/bench/variates.o
	$(call step,link) $(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

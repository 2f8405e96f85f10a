# Each tests/bench/NAME_bench.c is one program. `make bench` runs all, `make bench-NAME` one.

BENCHMARKS += $(patsubst tests/bench/%_bench.c,bench-%,$(wildcard tests/bench/*_bench.c))
BENCH_SUPPORT := $(BUILD)/libbench.a

.PHONY: bench

bench: test-packages
	$(MAKE) -j$(JOBS) all
	$(MAKE) -s -j1 $(BENCHMARKS)

bench-%: $(BUILD)/tests/bench/%_bench
	@$<

$(BENCH_SUPPORT): $(call objects,$(call sources,tests/bench/support))

$(BUILD)/tests/bench/%: $(BUILD)/obj/tests/bench/%.c.o $(BENCH_SUPPORT) $(TEST_SUPPORT) $(ENGINE)
	@mkdir -p $(@D)
	$(LINK) $(EXTRA_LIBS) -lDetourCrowd -lDetour $(ENGINE_LIBS)

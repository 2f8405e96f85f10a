# Each tests/fuzz/NAME_fuzz.c is one libFuzzer program. `make fuzz` runs all, `make fuzz-NAME` one.
# A run is short and seeded, unless FUZZ_SECONDS is given: then it explores, and keeps what it learns.

FUZZ_PACKAGES := clang libclang-rt-dev python3
FUZZ_CC ?= clang
FUZZ_CXX ?= clang++
FUZZ_RUNS ?= 5000
FUZZERS := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
SANITIZE_fuzz := -O1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

FUZZ_MAKE = $(MAKE) VARIANT=fuzz CC='$(FUZZ_CC)' CXX='$(FUZZ_CXX)' \
	CFLAGS=-gline-tables-only CXXFLAGS=-gline-tables-only
FUZZ_SEEDS := $(BUILD)/seeds
FUZZ_LENGTH = $(if $(FUZZ_SECONDS),-max_total_time=$(FUZZ_SECONDS) $(BUILD)/corpus/$*,-seed=1 -runs=$(FUZZ_RUNS) -verbosity=0 -print_funcs=0 $(BUILD)/scratch/$*)

.PHONY: fuzz

fuzz:
	@scripts/install-packages $(BUILD_PACKAGES) $(FUZZ_PACKAGES)
	$(FUZZ_MAKE) -j$(JOBS) $(FUZZERS:%=run-fuzzer-%)

fuzz-%:
	@scripts/install-packages $(BUILD_PACKAGES) $(FUZZ_PACKAGES)
	$(FUZZ_MAKE) -j$(JOBS) run-fuzzer-$*

run-fuzzer-%: $(BUILD)/tests/fuzz/%_fuzz $(FUZZ_SEEDS)/words
	@rm -rf $(BUILD)/scratch/$* && mkdir -p $(BUILD)/scratch/$* $(BUILD)/corpus/$*
	$< -dict=$(FUZZ_SEEDS)/words -max_len=8192 -timeout=60 -print_final_stats=1 \
		-artifact_prefix=$(BUILD)/$*- $(FUZZ_LENGTH) $(FUZZ_SEEDS)/$*

$(FUZZ_SEEDS)/words: $(wildcard tests/fuzz/*.py) tests/api/mesh_files.py schemas/openapi.json
	@rm -rf $(@D)
	PYTHONPATH=tests/api $(PYTHON) -B tests/fuzz/write_seeds.py $(@D)

.SECONDEXPANSION:
$(BUILD)/tests/fuzz/%: $(BUILD)/obj/tests/fuzz/%.c.o $(call objects,tests/support/local_service.c) $$(SERVICE) $(ENGINE)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -fsanitize-link-c++-runtime $(SERVICE_LIBS) $(ENGINE_LIBS)

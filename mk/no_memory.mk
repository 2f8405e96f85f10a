# Tests named no_memory_test fail each allocation in turn: see tests/support/failing_allocator.h.

ALLOCATORS := malloc calloc realloc reallocarray aligned_alloc strdup strndup

.PHONY: test-no-memory

$(BUILD)/tests/unit/%/no_memory_test: EXTRA_LIBS += $(ALLOCATORS:%=-Wl,--wrap=%)

test-no-memory: $(filter %/no_memory_test,$(UNIT_TESTS))
	@printf '%s\n' $^ | xargs -P $(JOBS) -n 1 scripts/run-buffered

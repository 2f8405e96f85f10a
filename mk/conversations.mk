# The drawings and the table of docs/conversations.md, and the test that fails allocations.

FAILING_ALLOCATOR := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

.PHONY: conversation-drawings

conversation-drawings: $(BUILD)/amble
	@AMBLE=$< $(PYTHON) -B tools/draw_conversations.py

$(BUILD)/tests/unit/conversation/no_memory_test: EXTRA_LIBS += $(FAILING_ALLOCATOR)

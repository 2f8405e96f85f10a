# The drawings and the table of docs/conversations.md.

.PHONY: conversation-drawings

conversation-drawings: $(BUILD)/amble
	@AMBLE=$< $(PYTHON) -B tools/draw_conversations.py

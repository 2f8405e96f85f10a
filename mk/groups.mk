# The figures and the drawing of docs/groups.md.

GROUP_TOOL = AMBLE=$(BUILD)/amble $(PYTHON) -B

.PHONY: group-likeness group-drawings

group-likeness: $(BUILD)/amble
	@$(GROUP_TOOL) tools/group_likeness.py

group-drawings: $(BUILD)/amble
	$(GROUP_TOOL) tools/draw_groups.py docs/images

# `make walking-report` prints the scenes' table, the flow through doors and speed against density, and draws
# the scenes into build/walking/.

.PHONY: walking-report

$(BUILD)/tools/walking_report: $(call objects,tools/walking_report.c) $(TEST_SUPPORT) $(ENGINE)
	@mkdir -p $(@D)
	$(LINK) $(ENGINE_LIBS)

walking-report: $(BUILD)/tools/walking_report
	@mkdir -p $(BUILD)/walking
	@$< $(BUILD)/walking

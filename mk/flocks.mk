# The study of flocks as guides, and the drawings of docs/flocks.md. STUDY_ARGS='--seed 2' varies the study.

FLOCK_TOOL = AMBLE=$(DAEMON) PYTHONPATH=tools $(PYTHON) -B

.PHONY: flock-study flock-drawings

flock-study: $(BUILD)/amble
	@$(FLOCK_TOOL) -m flock_study $(BUILD)/flock-study $(STUDY_ARGS)

flock-drawings: flock-study
	$(FLOCK_TOOL) tools/draw_flock.py docs/images/flock.svg
	cp $(BUILD)/flock-study/*.svg docs/images/

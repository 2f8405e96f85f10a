# The viewer: its files and Debian's three.js compiled into the daemon, its linters and its browser tests.

BUILD_PACKAGES += libjs-three
LINT_SUITES += lint-viewer
SERVICE_OBJECTS += $(call objects,$(BUILD)/generated/viewer_files.c)
ifeq ($(VARIANT),)
TEST_PACKAGES += chromium chromium-driver python3-selenium
TEST_SUITES += test-browser
endif

# A copy of three.js r111: Debian's, or the npm package three@0.111.0.
THREE_DIR ?= /usr/share/javascript/three
THREE_FILES := build/three.module.js examples/jsm/controls/OrbitControls.js
PAGE_DIR := service/viewer/page
PAGE_FILES := $(sort $(shell find $(PAGE_DIR) -type f ! -name '*.d.ts' -printf '%P\n'))
BROWSER_ARGS ?= tests/browser
VIEWER_TOOL = cd service/viewer && $(NODE_BIN)

.PHONY: test-browser lint-viewer format-viewer viewer-pictures

# The folders are there for when a file is removed.
$(BUILD)/generated/viewer_files.c: scripts/embed-viewer $(PAGE_FILES:%=$(PAGE_DIR)/%) \
		$(THREE_FILES:%=$(THREE_DIR)/%) $(shell find $(PAGE_DIR) -type d)
	@mkdir -p $(@D)
	@scripts/embed-viewer $(foreach file,$(PAGE_FILES),$(file) $(PAGE_DIR)/$(file)) \
		$(foreach file,$(THREE_FILES),three/$(file) $(THREE_DIR)/$(file)) >$@

test-browser: $(BUILD)/amble
	PYTHONPATH=tools $(PYTEST) $(BROWSER_ARGS)

viewer-pictures: $(BUILD)/amble
	AMBLE=$(BUILD)/amble $(PYTHON) -B tools/draw_viewer.py docs/images

lint-viewer: $(NODE_TOOLS)
	$(VIEWER_TOOL)/prettier --log-level warn --check .
	$(VIEWER_TOOL)/eslint --max-warnings 0 page
	$(VIEWER_TOOL)/tsc

format-viewer: $(NODE_TOOLS)
	$(VIEWER_TOOL)/prettier --log-level warn --write .

# The pinned npm packages of package.json, for the linters and the tests. Depend on NODE_TOOLS to use them.

NODE_TOOLS := node_modules/.package-lock.json
NODE_BIN := $(CURDIR)/node_modules/.bin
# Node from another source brings its own npm, and Debian's would conflict with it.
TEST_PACKAGES += $(if $(shell command -v npm),,npm)

$(NODE_TOOLS): package.json package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
	@touch $@

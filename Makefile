# The engine, its unit tests and the entry points. Each other part adds its rules in mk/.

VERSION := 0.1.0
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:

# VARIANT=asan (with UBSan) or VARIANT=tsan builds into a folder of its own.
VARIANT ?=
BUILD := build$(if $(VARIANT),/$(VARIANT))
SANITIZE_asan := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
SANITIZE_tsan := -O1 -fsanitize=thread
JOBS ?= $(shell nproc)
PYTHON ?= /usr/bin/python3

CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 $(if $(WERROR),-Werror)
# Fused multiply-adds would make results depend on the processor.
EXACT_MATH := -ffp-contract=off -fno-math-errno
PREPROCESS := -Ilib/include -Ilib -Iservice -Itests -I$(BUILD)/generated \
	-isystem /usr/include/recastnavigation -D_GNU_SOURCE -DAMBLE_VERSION='"$(VERSION)"'
COMMON_FLAGS = $(PREPROCESS) $(CPPFLAGS) $(WARNINGS) $(EXACT_MATH) $(SANITIZE_$(VARIANT)) -pthread -fPIC -fno-semantic-interposition
ENGINE_LIBS := -lRecast -lstdc++ -lm
LINK = $(CC) $(CFLAGS) $(SANITIZE_$(VARIANT)) -pthread $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^)

# Debian packages, by what needs them.
BUILD_PACKAGES := gcc g++ libc6-dev librecast-dev
TEST_PACKAGES := libcmocka-dev
LINT_PACKAGES :=

sources = $(sort $(shell find $(1) -name '*.c' -o -name '*.cpp' 2>/dev/null))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(1))

ENGINE := $(BUILD)/libamble.a
TEST_SUPPORT := $(BUILD)/libsupport.a
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(filter %_test.c,$(call sources,tests/unit)))
# Targets that `make test` runs in turn; the files in mk/ add theirs.
TEST_SUITES := test-unit
# Generated headers, which must exist before any source is compiled or linted.
GENERATED :=

include $(sort $(wildcard mk/*.mk))

.PHONY: all test test-unit unit-programs clean packages test-packages

all: $(ENGINE)

$(BUILD)/obj/%.c.o: %.c | $(GENERATED)
	@mkdir -p $(@D)
	$(CC) -std=c11 $(CFLAGS) $(COMMON_FLAGS) $(FILE_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/%.cpp.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(CXXFLAGS) $(COMMON_FLAGS) -MMD -MP -c $< -o $@

$(ENGINE): $(call objects,$(call sources,lib))
$(TEST_SUPPORT): $(call objects,$(call sources,tests/support))
$(BUILD)/%.a:
	@rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/unit/%: $(BUILD)/obj/tests/unit/%.c.o $(TEST_SUPPORT) $(ENGINE)
	@mkdir -p $(@D)
	$(LINK) $(EXTRA_LIBS) -lcmocka $(ENGINE_LIBS)

packages:
	@scripts/install-packages $(BUILD_PACKAGES)

test-packages:
	@scripts/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)

test: test-packages
	$(MAKE) -j$(JOBS) all unit-programs
	$(MAKE) -j1 $(TEST_SUITES)

unit-programs: $(UNIT_TESTS)

test-unit: $(UNIT_TESTS)
	@printf '%s\n' $^ | xargs -P $(JOBS) -n 1 scripts/run-buffered

clean:
	rm -rf build

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

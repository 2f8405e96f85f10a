# The daemon, its schemas and its API tests. Other files may add to SERVICE_LIBS and SERVICE_OBJECTS.

BUILD_PACKAGES += libmicrohttpd-dev libcjson-dev
TEST_PACKAGES += python3-pytest python3-jsonschema
TEST_SUITES += test-api
SERVICE_LIBS += -lmicrohttpd -lcjson

DAEMON := $(BUILD)/amble
SERVICE := $(BUILD)/libservice.a
RESOURCES := $(sort $(basename $(notdir $(wildcard service/api/*.c))))
COMMANDS := $(sort $(basename $(notdir $(wildcard service/commands/*.c))))
REGISTRIES := $(BUILD)/generated/api_resources.c $(BUILD)/generated/commands.c
PYTEST = AMBLE=$(DAEMON) $(PYTHON) -B -m pytest -q -p no:cacheprovider
PYTEST_ARGS ?= tests/api

.PHONY: run schemas test-api test-threads load FORCE

all: $(DAEMON)

# Rows of tables leave out the members that they do not need.
$(BUILD)/obj/service/% $(BUILD)/obj/tests/unit/service/%: FILE_FLAGS += -Wno-missing-field-initializers

$(BUILD)/generated/api_resources.c: FORCE
	@scripts/write-registry $@ http/resource.h ApiResource api_resources $(RESOURCES:%=%_resource)

$(BUILD)/generated/commands.c: FORCE
	@scripts/write-registry $@ command.h Command commands $(COMMANDS:%=%_command)

# The second expansion comes once all of mk/ has been read.
.SECONDEXPANSION:
$(SERVICE): $(call objects,$(filter-out service/main.c,$(call sources,service)) $(REGISTRIES)) $$(SERVICE_OBJECTS)

$(DAEMON): $(call objects,service/main.c) $(SERVICE) $(ENGINE)
	$(LINK) $(SERVICE_LIBS) $(ENGINE_LIBS)

$(BUILD)/tests/unit/service/%: $(BUILD)/obj/tests/unit/service/%.c.o $(TEST_SUPPORT) $(SERVICE) $(ENGINE)
	@mkdir -p $(@D)
	$(LINK) $(EXTRA_LIBS) -lcmocka $(SERVICE_LIBS) $(ENGINE_LIBS)

$(BUILD)/tests/bench/service_bench: $(call objects,tests/bench/service_bench.c) $(BUILD)/libbench.a \
		$(TEST_SUPPORT) $(SERVICE) $(ENGINE)
	@mkdir -p $(@D)
	$(LINK) $(SERVICE_LIBS) $(ENGINE_LIBS)

run: packages
	@$(MAKE) -s -j$(JOBS) $(DAEMON)
	AMBLE_LOG_LEVEL=$${AMBLE_LOG_LEVEL:-warning} exec $(DAEMON) serve --db amble.db --demo

schemas: $(DAEMON)
	rm -f schemas/*.json
	$(DAEMON) schemas schemas

test-api: $(DAEMON)
	$(PYTEST) $(PYTEST_ARGS)

# The tests in which clients work at once, under ThreadSanitizer.
test-threads:
	$(MAKE) -j$(JOBS) VARIANT=tsan test-api PYTEST_ARGS=tests/api/test_concurrency.py

load: $(DAEMON)
	AMBLE=$(DAEMON) $(PYTHON) -B tools/load.py $(LOAD_ARGS)

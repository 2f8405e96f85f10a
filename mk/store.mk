# Storage and the importer of 3D files. The migrations and the demo world are compiled in.

BUILD_PACKAGES += libsqlite3-dev libassimp-dev libseccomp-dev
SERVICE_LIBS += -lsqlite3 -lassimp -lseccomp
SERVICE_OBJECTS += $(call objects,$(BUILD)/generated/migration_scripts.c $(BUILD)/generated/demo_archive.c)

MIGRATIONS := $(sort $(wildcard migrations/*.sql))
DEMO_FILES := $(addprefix service/store/demo/,header.json world.json sights.json friends.json)
# Turns standard input into the lines of a C string.
AS_C_STRING := od -An -v -to1 | sed 's/ /\\/g; s/.*/"&"/'

$(BUILD)/generated/migration_scripts.c: $(MIGRATIONS) migrations
	@mkdir -p $(@D)
	@{ echo 'const char *const migration_scripts[] = {'; \
	  for file in $(MIGRATIONS); do cat $$file | $(AS_C_STRING); echo ,; done; echo '0};'; } >$@

$(BUILD)/generated/demo_archive.c: $(DEMO_FILES)
	@mkdir -p $(@D)
	@{ echo 'const char demo_archive[] ='; \
	  for file in $^; do tr -d '\n' <$$file; echo; done | $(AS_C_STRING); echo ';'; } >$@

$(BUILD)/tests/bench/store_bench: $(call objects,tests/bench/store_bench.c) $(BENCH_SUPPORT) $(TEST_SUPPORT) $(SERVICE) $(ENGINE)
	@mkdir -p $(@D)
	$(LINK) $(SERVICE_LIBS) $(ENGINE_LIBS)

$(BUILD)/obj/tests/bench/store_bench.c.o: FILE_FLAGS += -Wno-missing-field-initializers

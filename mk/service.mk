# The daemon.

$(BUILD)/obj/service/%: FILE_FLAGS += -Wno-missing-field-initializers

# Unit tests: tests/unit/test_NAME.c is one cmocka program; the other files there are shared.

UNIT_SOURCES  := $(wildcard tests/unit/test_*.c)
UNIT_SUPPORT  := $(filter-out $(UNIT_SOURCES),$(wildcard tests/unit/*.c))
UNIT_PROGRAMS := $(UNIT_SOURCES:tests/unit/%.c=$(BUILD)/unit/%)
UNIT_ARCHIVE  := $(BUILD)/obj/libunit.a

.PHONY: unit-programs
unit-programs: $(UNIT_PROGRAMS)

$(UNIT_ARCHIVE): $(call objects,$(UNIT_SUPPORT))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(UNIT_ARCHIVE) $(HOST_ARCHIVE)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(HOST_LIBS)

# make fuzz                  runs every tests/fuzz/fuzz_NAME.c for FUZZ_SECONDS, one after another
# make fuzz FUZZ="pcl text"  only those
#
# The seeds of a target are what tests/fuzz/seed_NAME.py writes into the folder that it is given.
# The corpus grows in build/fuzz/corpus/NAME; an input that fails is kept as build/fuzz/NAME-*, and
# build/fuzz/fuzz_NAME FILE runs it again. Other C files in tests/fuzz/ are shared by the targets.

FUZZ_SECONDS ?= 300
FUZZ_SOURCES := $(wildcard tests/fuzz/fuzz_*.c)
FUZZ         ?= $(FUZZ_SOURCES:tests/fuzz/fuzz_%.c=%)
FUZZ_BUILD   := $(BUILD)/fuzz
FUZZ_CFLAGS  := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_SUPPORT := $(filter-out $(FUZZ_SOURCES),$(wildcard tests/fuzz/*.c))
FUZZ_ARCHIVE := $(BUILD)/obj/libfuzz.a

.PHONY: fuzz fuzz-programs

fuzz-programs:
	@$(MAKE) --no-print-directory BUILD=$(FUZZ_BUILD) CC=clang CFLAGS="$(FUZZ_CFLAGS)" \
	    $(FUZZ:%=$(FUZZ_BUILD)/fuzz_%)

fuzz: fuzz-programs $(BUILD)/dosdockd $(BUILD)/dosdock $(BUILD)/dosdock-render
	@set -e; for name in $(FUZZ); do \
	    corpus=$(FUZZ_BUILD)/corpus/$$name; \
	    mkdir -p $$corpus; \
	    if [ -f tests/fuzz/seed_$$name.py ]; then \
	        PYTHONPATH=.:tests DOSDOCK_BUILD=$(BUILD) $(PYTHON) tests/fuzz/seed_$$name.py $$corpus; \
	    fi; \
	    echo "  FUZZ  $$name"; \
	    $(FUZZ_BUILD)/fuzz_$$name -max_total_time=$(FUZZ_SECONDS) -timeout=60 -verbosity=0 \
	        -print_final_stats=1 -artifact_prefix=$(FUZZ_BUILD)/$$name- $(FUZZ_FLAGS) $$corpus; \
	done

$(FUZZ_ARCHIVE): $(call objects,$(FUZZ_SUPPORT))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(FUZZ_ARCHIVE) $(HOST_ARCHIVE)
	@$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

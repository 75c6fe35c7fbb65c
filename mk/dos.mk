# The DOS client. NAME.c is C for bcc and NAME.S is as86 source for the C preprocessor.
# bcc does not check prototypes, so the host's compiler reads every file first.
#
# make dos-plain builds what stays resident in $(BUILD)/plain/dos/, without toolchain/compact.

COMPACT     ?= yes
DOS_OBJ     := $(BUILD)/obj/dos
DOS_LIBRARY := $(DOS_OBJ)/libmachine.a
DOS_FLAGS   := -std=gnu89 -ffreestanding -I.
DOS_AS      := as86 -0 -u -w -O

dos_sources = $(call sources,$1) $(call sources,$1,*.S)
dos_objects = $(patsubst %,$(DOS_OBJ)/%.o,$(basename $1))
# The recipe of a .COM file. It starts at its first object; $(DOS_START) is one that calls main().
dos_com     = mkdir -p $(@D) && ld86 -0 -d -T0x100 -o $@ $^
# In NAME.s written data lies in .data, and a driver's linker keeps it apart from the code. In
# NAME.o, for .COM files, it follows its own file's code, so that a file can be discarded whole.
# as86 refuses a long path, so it runs in the object's folder.
dos_assemble = sed 's/^\s*\.data$$/.text/' $(@:.o=.s) > $(@:.o=.joined) && \
               cd $(@D) && $(DOS_AS) -o $(@F) $(@F:.o=.joined)
DOS_START  := $(DOS_OBJ)/dosclient/lib/start.o

$(DOS_OBJ)/%.o: %.c $(wildcard dosclient/toolchain/compact/*.py)
	@mkdir -p $(@D)
	@echo "  BCC   $<"
	@$(CC) $(DOS_FLAGS) $(WARNINGS) -fsyntax-only -MMD -MP -MT $@ -MF $(@:.o=.d) $<
	@bcc -ansi -0 -O -Dconst= -Dvolatile= -I. -S -o $(@:.o=.bcc) $<
	@$(PYTHON) -m dosclient.toolchain.compact $(if $(filter yes,$(COMPACT)),$<,--plain) \
	    < $(@:.o=.bcc) > $(@:.o=.s)
	@$(dos_assemble)

$(DOS_OBJ)/%.o: %.S dosclient/toolchain/preprocess.py
	@mkdir -p $(@D)
	@echo "  AS86  $<"
	@$(PYTHON) dosclient/toolchain/preprocess.py '$(CC)' $< -I. -MMD -MP -MT $@ -MF $(@:.o=.d) \
	    > $(@:.o=.s)
	@$(dos_assemble)

$(DOS_LIBRARY): $(filter-out $(DOS_START),$(call dos_objects,$(call dos_sources,dosclient/lib)))
	@rm -f $@
	@ar86 qc $@ $^

# A driver is the core, one link, and every module; but two of those need the network link.
NET_MODULES := $(DOS_OBJ)/dosclient/modules/cache/xms/% $(DOS_OBJ)/dosclient/modules/cache/trailer/%
driver_objects = $(call dos_objects,dosclient/core/entry.S \
    $(filter-out %/entry.S,$(call dos_sources,dosclient/core)) \
    $(call dos_sources,dosclient/links/$1 dosclient/modules) \
    $(filter-out %/start.S,$(call dos_sources,dosclient/lib)))

$(BUILD)/dos/DOCKSER.SYS: $(filter-out $(NET_MODULES),$(call driver_objects,serial))
$(BUILD)/dos/DOCKNET.SYS: $(call driver_objects,net)
$(BUILD)/dos/%.SYS: dosclient/toolchain/link_driver.py dosclient/toolchain/sections.py
	@mkdir -p $(@D)
	@echo "  LD86  $@"
	@$(PYTHON) -m dosclient.toolchain.link_driver $@ $(DOS_OBJ)/$*.map $(filter %.o,$^)

# Behind DOCK.COM its segment holds a buffer of 4 KB and the stack; see system/program.h there.
$(BUILD)/dos/DOCK.COM: $(DOS_START) $(call dos_objects,$(call dos_sources,dosclient/programs/dock) \
                       dosclient/core/files.S \
                       $(addprefix dosclient/modules/seal/,aead.c arithmetic.S narrow/loops.S)) $(DOS_LIBRARY)
	@$(dos_com)
	@test $$(wc -c < $@) -le 59000 || { echo "$@ leaves no room for its stack" >&2; exit 1; }

$(BUILD)/dos/DOCKBOOT.COM: $(call dos_objects,$(addprefix dosclient/,programs/dockboot/decoder.S lib/start.S \
                           programs/dockboot/receive.c)) \
                           $(DOS_LIBRARY)
	@$(dos_com)

LINTERS += lint-dos
.PHONY: dos lint-dos
lint-dos:
	@echo "  TIDY  dosclient"
	@clang-tidy --quiet $(call sources,dosclient) -- $(DOS_FLAGS) $(TIDY_FLAGS)

.PHONY: dos-plain
dos-plain:
	+@$(SUBMAKE) BUILD=$(BUILD)/plain COMPACT=no \
	    $(addprefix $(BUILD)/plain/dos/,DOCKSER.SYS DOCKNET.SYS DOCKFS.COM)

all: dos
dos: $(addprefix $(BUILD)/dos/,DOCKSER.SYS DOCKNET.SYS DOCK.COM DOCKBOOT.COM)

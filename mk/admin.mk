# What the admin command and the web page need generated.

COMMAND_FILES := $(basename $(notdir $(sort $(wildcard admin/commands/*.c))))

generated: $(BUILD)/gen/admin/command_files.h

# Looked at in every run, since a file may have gone, but touched only when it differs.
.PHONY: always
$(BUILD)/gen/admin/command_files.h: always
	@mkdir -p $(@D)
	@echo '#define COMMAND_FILES(X) $(patsubst %,X(%_commands),$(COMMAND_FILES))' > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

# make run [STATE=DIR] [OPTIONS=--lan]

STATE ?= state

# Library flags are read when make starts, so what follows an installation needs a make of its own.
SUBMAKE = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: run
run:
	@tools/setup.sh build
	+@$(SUBMAKE) all
	@exec tools/run.sh "$(BUILD)" "$(STATE)" $(OPTIONS)

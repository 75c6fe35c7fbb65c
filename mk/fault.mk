# dosdockd-faulty is the daemon on a disk that fails to order. Only tests/fault/ uses it.

unit-programs: $(BUILD)/dosdockd-faulty

$(BUILD)/dosdockd-faulty: $(call objects,server/main.c tests/fault/faulty_disk.c) $(HOST_ARCHIVE)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HOST_LIBS)

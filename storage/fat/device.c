#include "storage/fat/device.h"

#include <string.h>

static enum error memory_read(void *context, uint64_t offset, void *bytes, size_t count)
{
    memcpy(bytes, (const uint8_t *)context + offset, count);
    return OK;
}

static enum error memory_write(void *context, uint64_t offset, const void *bytes, size_t count)
{
    memcpy((uint8_t *)context + offset, bytes, count);
    return OK;
}

struct fat_device fat_memory_device(void *bytes, size_t size)
{
    return (struct fat_device){memory_read, memory_write, bytes, size};
}

static enum error check_range(const struct fat_device *device, uint64_t offset, size_t count)
{
    if (offset > device->size || count > device->size - offset)
        return fail(ERROR_CORRUPT, "the disk ends before its contents do; use a whole copy of it");
    return OK;
}

enum error fat_device_read(const struct fat_device *device, uint64_t offset, void *bytes,
                           size_t count)
{
    TRY(check_range(device, offset, count));
    return count ? device->read(device->context, offset, bytes, count) : OK;
}

enum error fat_device_write(const struct fat_device *device, uint64_t offset, const void *bytes,
                            size_t count)
{
    if (!device->write)
        return fail(ERROR_DENIED, "the volume is read-only here; change a clone of it");
    TRY(check_range(device, offset, count));
    return count ? device->write(device->context, offset, bytes, count) : OK;
}

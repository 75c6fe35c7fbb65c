#include "storage/image/device.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define MAGIC_MAX 32

static enum error read_file(void *file, uint64_t offset, void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        ssize_t got = TEMP_FAILURE_RETRY(
            pread(*(int *)file, (uint8_t *)bytes + done, count - done, (off_t)(offset + done)));

        if (got < 0)
            return fail_errno("cannot read the file");
        if (got == 0)
            return fail(ERROR_IO, "the file shrank while it was read; try again when it is idle");
        done += got;
    }
    return OK;
}

struct fat_device image_file_device(int *file, uint64_t size)
{
    return (struct fat_device){.read = read_file, .context = file, .size = size};
}

static enum error read_window(void *context, uint64_t offset, void *bytes, size_t count)
{
    const struct image_window *window = context;
    uint64_t at = window->start + offset;
    uint64_t left = at < window->whole.size ? window->whole.size - at : 0;
    size_t there = left < count ? left : count;

    memset((uint8_t *)bytes + there, 0, count - there);
    return there ? fat_device_read(&window->whole, at, bytes, there) : OK;
}

struct fat_device image_window_device(struct image_window *window, uint64_t size)
{
    return (struct fat_device){.read = read_window, .context = window, .size = size};
}

bool image_has(const struct fat_device *device, uint64_t offset, const char *magic)
{
    size_t length = strnlen(magic, MAGIC_MAX);
    char found[MAGIC_MAX];

    return offset <= device->size && length <= device->size - offset &&
           fat_device_read(device, offset, found, length) == OK &&
           memcmp(found, magic, length) == 0;
}

bool image_all_zeros(const void *bytes, size_t count)
{
    const uint8_t *first = bytes;

    return count == 0 || (*first == 0 && memcmp(first, first + 1, count - 1) == 0);
}

enum error image_write_sparse(int file, uint64_t offset, const void *bytes, size_t count)
{
    if (image_all_zeros(bytes, count))
        return OK;
    for (size_t done = 0; done < count;) {
        ssize_t put = TEMP_FAILURE_RETRY(
            pwrite(file, (const uint8_t *)bytes + done, count - done, (off_t)(offset + done)));

        if (put < 0)
            return fail_errno("cannot write the file");
        done += put;
    }
    return OK;
}

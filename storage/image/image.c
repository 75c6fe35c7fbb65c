#include "storage/image/image.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "storage/image/cue.h"
#include "storage/image/format.h"

/* From the outside in. */
static const struct image_format *const formats[] = {
    &gzip_format, &vhd_format,         &imd_format, &cd_track_format,
    &iso_format,  &partitioned_format, &raw_format,
};
#define FORMATS (sizeof formats / sizeof(const struct image_format *))

#define UNPACK  "unpack it and import the image inside"
#define CONVERT "convert it with \"qemu-img convert -O raw\""
#define SECTORS "convert it to a raw or ImageDisk image"

/* What users are likely to try, so that it can be refused by name. */
static const struct {
    unsigned offset;
    const char *magic, *name, *remedy;
} strangers[] = {
    {0, "PK\3\4", "a ZIP archive", UNPACK},
    {0, "7z\xBC\xAF", "a 7-Zip archive", UNPACK},
    {0, "Rar!", "a RAR archive", UNPACK},
    {0, "\375\067zXZ", "an xz file", UNPACK},
    {0, "BZh", "a bzip2 file", UNPACK},
    {0, "\x28\xB5\x2F\xFD", "a Zstandard file", UNPACK},
    {0, "\x1F\x8B", "gzip inside another wrapping", UNPACK},
    {257, "ustar", "a tar archive", UNPACK},
    {0, "QFI\xFB", "a QCOW image", CONVERT},
    {0, "KDMV", "a VMDK image", CONVERT},
    {0, "# Disk DescriptorFile", "a VMDK image", CONVERT},
    {0, "vhdxfile", "a VHDX image", CONVERT},
    {64, "\x7F\x10\xDA\xBE", "a VDI image", CONVERT},
    {0, "CQ\x14", "a CopyQM image", SECTORS},
    {0, "HXCPICFE", "an HFE image", SECTORS},
    {0, "86BF", "an 86F image", SECTORS},
    {0, "TD", "a TeleDisk image", SECTORS},
    {0, "td", "a TeleDisk image", SECTORS},
    {0, "MZ", "a program", "if it unpacks itself, import the image inside"},
    {32769, "BEA01", "a UDF disc", "DOS needs ISO 9660"},
    {1080, "\x53\xEF", "a Linux ext file system", "copy its files to a new volume"},
};

static enum error refuse(const struct fat_device *file)
{
    for (size_t i = 0; i < sizeof strangers / sizeof *strangers; i++)
        if (image_has(file, strangers[i].offset, strangers[i].magic))
            return fail(ERROR_UNSUPPORTED, "this is %s, which is not supported; %s",
                        strangers[i].name, strangers[i].remedy);
    if (file->size == 0)
        return fail(ERROR_INVALID, "the image is empty; name a disk image");
    if (cue_read(file, &(struct cue_track){0}) == OK)
        return fail(ERROR_INVALID, "this is a cue sheet; import the BIN file that it names");
    return fail(ERROR_INVALID,
                "unknown format: this is not a FAT12 or FAT16 disk or an ISO 9660 CD; "
                "import a raw, VHD, IMD, ISO or BIN/CUE image");
}

enum error image_announce(const struct fat_device *head, uint64_t *size)
{
    for (size_t i = 0; i < FORMATS; i++)
        if (formats[i]->announce && formats[i]->matches(head))
            return formats[i]->announce(head, size);
    return refuse(head);
}

enum error image_open(struct image *image, const struct fat_device *file,
                      const struct image_options *options)
{
    *image = (struct image){.raw = *file, .options = options, .unpacked = -1};
    for (size_t i = 0; i < FORMATS; i++) {
        const struct image_format *format = formats[i];

        if ((format->wrapping && image->container) || !format->matches(&image->raw))
            continue;
        if (!format->wrapping && format != &partitioned_format && options->partition)
            return fail(ERROR_INVALID, "the image has no partition table; leave out --partition");
        if (format->name)
            image_name_layer(image, format->name);
        TRY(format->open(image));
        if (format->wrapping)
            continue;
        image->facts.image_size = image->raw.size;
        if (image->raw.size > IMAGE_BYTES_MAX ||
            image->facts.start + image->facts.size > IMAGE_BYTES_MAX)
            return fail(ERROR_FULL, "the image is over 8 GB; copy the volume out of it first");
        return OK;
    }
    return refuse(&image->raw);
}

void image_close(struct image *image)
{
    if (image->unpacked >= 0)
        close(image->unpacked);
    free(image->container);
}

void image_name_layer(struct image *image, const char *name)
{
    size_t length = strlen(image->format);

    snprintf(image->format + length, sizeof image->format - length, "%s%s", length ? ", " : "",
             name);
}

void image_warn(struct image *image, const char *format, ...)
{
    va_list arguments;

    if (image->warning_count == IMAGE_WARNINGS_MAX)
        return;
    va_start(arguments, format);
    vsnprintf(image->warnings[image->warning_count++], IMAGE_WARNING_SIZE, format, arguments);
    va_end(arguments);
}

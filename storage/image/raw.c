/* The plain sectors of one FAT volume: floppies of every kind, DMF, and a partition's contents.
 * The image may end early, but not before the last byte that is in use. */
#include "storage/image/format.h"

#include "storage/fat/bpb.h"
#include "storage/fat/check.h"

#define FLOPPY_BYTES_MAX (3 * 1024 * 1024)

static bool matches(const struct fat_device *file)
{
    struct fat_bpb bpb;

    return fat_bpb_read(file, &bpb) != ERROR_INVALID;
}

static enum error announce(const struct fat_device *head, uint64_t *size)
{
    struct fat_bpb bpb;

    TRY(fat_bpb_read(head, &bpb));
    *size = fat_bpb_bytes(&bpb);
    return OK;
}

static enum error check_contents(struct image *image, const struct fat_device *volume,
                                 uint64_t present)
{
    struct fat_report report;
    char flaws[FAT_FLAWS_TEXT];

    TRY(fat_check(volume, &report));
    if (report.end > present)
        return fail(ERROR_CORRUPT, "the image is cut short before its files end; use a whole copy");
    if (report.flaws)
        image_warn(image, "the FAT has %s; CHKDSK /F tidies that",
                   fat_describe_flaws(&report, flaws));
    return OK;
}

enum error raw_open_at(struct image *image, uint64_t start, uint64_t room)
{
    struct image_window window = {image->raw, start};
    uint64_t present = start < image->raw.size ? image->raw.size - start : 0;
    struct fat_device volume = image_window_device(&window, present < room ? present : room);
    struct fat_bpb bpb;

    TRY(fat_bpb_read(&volume, &bpb));
    volume.size = fat_bpb_bytes(&bpb);
    if (volume.size > room)
        return fail(ERROR_CORRUPT, "the BPB is larger than its partition; use an undamaged image");
    image->facts = (struct volume_facts){
        .kind = VOLUME_FAT,
        .start = start,
        .size = volume.size,
        .sector_size = bpb.sector_size,
        .fixed = start > 0 || volume.size > FLOPPY_BYTES_MAX,
    };
    image_name_layer(image, bpb.bits == 12 ? "FAT12" : "FAT16");

    enum error error = check_contents(image, &volume, present);

    if (error != ERROR_CORRUPT)
        return error;
    if (!image->options->force)
        return fail(error, "%s, or rescue the rest with --force", error_text());
    image_warn(image, "%s", error_text());
    return OK;
}

static enum error open_raw(struct image *image)
{
    return raw_open_at(image, 0, IMAGE_BYTES_MAX);
}

const struct image_format raw_format = {
    .matches = matches,
    .open = open_raw,
    .announce = announce,
};

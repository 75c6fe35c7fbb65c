/* ImageDisk: a comment, and then each track as the controller saw it, with sectors in any order,
 * some compressed and some unreadable. A floppy may have more on it than DOS uses (a second side,
 * a ninth sector), so the sectors are laid out once by the first track, to find the BPB, and then
 * again by what that says. */
#include "storage/image/format.h"

#include <stdlib.h>
#include <string.h>

#include "storage/fat/bpb.h"

#define FILE_MAX         (8 * 1024 * 1024)
#define DISK_MAX         (4 * 1024 * 1024)
#define COMMENT_END      0x1A
#define MODE_MAX         5
#define SIZE_CODE_MAX    6
#define HAS_CYLINDER_MAP 0x80
#define HAS_HEAD_MAP     0x40

/* A sector's record. From RECORD_PLAIN on, the even ones are one byte repeated. */
#define RECORD_MISSING 0
#define RECORD_PLAIN   1
#define RECORD_BAD     5 /* and up: read with an error */
#define RECORD_MAX     8

struct track {
    unsigned cylinder, head, count, sector_size;
    const uint8_t *numbers;
};

struct layout {
    unsigned heads, track_sectors, sector_size, first_number;
    size_t size; /* to the end of the last sector seen */
    uint8_t *disk;
    uint8_t sound[DISK_MAX / FAT_SECTOR_MIN / 8]; /* a bit for each sector that was read well */
};

static bool matches(const struct fat_device *file)
{
    return image_has(file, 0, "IMD ");
}

static enum error announce(const struct fat_device *head, uint64_t *size)
{
    (void)head;
    *size = FILE_MAX;
    return OK;
}

static enum error damaged(const char *how)
{
    return fail(ERROR_CORRUPT, "the ImageDisk file is damaged: %s; use another copy", how);
}

static enum error read_track(struct reader *reader, struct track *track)
{
    unsigned mode = read_u8(reader);

    track->cylinder = read_u8(reader);

    unsigned head = read_u8(reader);

    track->head = head & ~(HAS_CYLINDER_MAP | HAS_HEAD_MAP);
    track->count = read_u8(reader);

    unsigned size_code = read_u8(reader);

    if (mode > MODE_MAX || track->head > 1 || size_code > SIZE_CODE_MAX)
        return damaged("a track's header is absurd");
    track->sector_size = FAT_SECTOR_MIN << size_code;
    track->numbers = read_bytes(reader, track->count);
    read_bytes(reader, head & HAS_CYLINDER_MAP ? track->count : 0);
    read_bytes(reader, head & HAS_HEAD_MAP ? track->count : 0);
    return reader->overrun ? damaged("it is cut short") : OK;
}

static enum error place_sector(struct reader *reader, const struct track *track, unsigned number,
                               struct layout *layout)
{
    unsigned record = read_u8(reader), size = track->sector_size;
    const uint8_t *data = read_bytes(reader, record == RECORD_MISSING ? 0 : record % 2 ? size : 1);
    size_t in_track = number - layout->first_number;
    size_t sector =
        (track->cylinder * layout->heads + track->head) * layout->track_sectors + in_track;

    if (reader->overrun || record > RECORD_MAX)
        return damaged(reader->overrun ? "it is cut short" : "a sector's record is absurd");
    if (size != layout->sector_size || track->head >= layout->heads ||
        in_track >= layout->track_sectors || sector >= DISK_MAX / size)
        return OK;
    if (record % 2)
        memcpy(layout->disk + sector * size, data, size);
    else if (record != RECORD_MISSING)
        memset(layout->disk + sector * size, *data, size);
    if (record >= RECORD_PLAIN && record < RECORD_BAD)
        layout->sound[sector / 8] |= 1 << sector % 8;
    if ((sector + 1) * size > layout->size)
        layout->size = (sector + 1) * size;
    return OK;
}

static enum error lay_out(struct reader reader, struct layout *layout)
{
    memset(layout->disk, 0, layout->size);
    memset(layout->sound, 0, sizeof layout->sound);
    layout->size = 0;
    for (unsigned tracks = 0; reader_left(&reader) > 0; tracks++) {
        struct track track;

        if (tracks == 2 * 256)
            return damaged("it has more tracks than any floppy");
        TRY(read_track(&reader, &track));
        for (unsigned i = 0; i < track.count; i++)
            TRY(place_sector(&reader, &track, track.numbers[i], layout));
    }
    return OK;
}

static enum error lay_out_side_one(struct reader reader, struct layout *layout)
{
    struct reader first = reader;
    struct track track;

    TRY(read_track(&first, &track));
    if (track.count == 0)
        return damaged("its first track is empty");

    unsigned lowest = 1, highest = 0;

    for (unsigned i = 0; i < track.count; i++) {
        lowest = track.numbers[i] < lowest ? track.numbers[i] : lowest;
        highest = track.numbers[i] > highest ? track.numbers[i] : highest;
    }
    layout->heads = 1;
    layout->first_number = lowest;
    layout->track_sectors = highest - lowest + 1;
    layout->sector_size = track.sector_size;
    return lay_out(reader, layout);
}

static void warn_of_bad_sectors(struct image *image, const struct layout *layout)
{
    unsigned bad = 0;

    for (size_t sector = 0; sector < layout->size / layout->sector_size; sector++)
        bad += !(layout->sound[sector / 8] & 1 << sector % 8);
    if (bad)
        image_warn(image,
                   "%u of the sectors could not be read when the image was made; files "
                   "there may be damaged",
                   bad);
}

static enum error decode(struct image *image, const uint8_t *file, size_t size)
{
    const uint8_t *comment_end = memchr(file, COMMENT_END, size);
    struct layout layout = {.disk = image->container};
    struct fat_bpb bpb;

    if (!comment_end)
        return damaged("it has no tracks");

    struct reader tracks = reader_of(comment_end + 1, file + size - comment_end - 1);

    TRY(lay_out_side_one(tracks, &layout));
    image->raw = fat_memory_device(layout.disk, layout.size);
    TRY(fat_bpb_read(&image->raw, &bpb));
    if (bpb.sector_size != layout.sector_size || bpb.heads > 2 ||
        bpb.track_sectors > layout.track_sectors + 1)
        return fail(ERROR_UNSUPPORTED,
                    "the ImageDisk file's tracks do not fit its BPB; convert it to a raw image");
    layout.heads = bpb.heads;
    layout.track_sectors = bpb.track_sectors;
    TRY(lay_out(tracks, &layout));
    if (layout.size > fat_bpb_bytes(&bpb))
        layout.size = fat_bpb_bytes(&bpb);
    image->raw.size = layout.size;
    warn_of_bad_sectors(image, &layout);
    return OK;
}

static enum error open_imd(struct image *image)
{
    if (image->raw.size > FILE_MAX)
        return damaged("it is larger than any floppy");

    size_t size = image->raw.size;
    uint8_t *file = malloc(size);

    image->container = calloc(1, DISK_MAX);

    enum error error = file && image->container ? fat_device_read(&image->raw, 0, file, size)
                                                : fail_errno("cannot read the ImageDisk file");

    if (error == OK)
        error = decode(image, file, size);
    free(file);
    return error;
}

const struct image_format imd_format = {
    .name = "ImageDisk",
    .matches = matches,
    .wrapping = true,
    .open = open_imd,
    .announce = announce,
};

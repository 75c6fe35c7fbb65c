/* The input is the start of a volume. Whatever it holds, it can be walked and changed without a
 * crash; and one that the check accepts gains no damage and no flaw from the changes. */
#include <stdlib.h>
#include <string.h>

#include "storage/fat/check.h"
#include "storage/fat/fat.h"

#define VOLUME_MAX (4 * 1024 * 1024)
#define DEPTH_MAX  4
#define VISITS_MAX 48

struct exercise {
    struct fat *fat;
    bool sound;
    unsigned visits;
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct fat_entry root = {.attributes = FAT_FOLDER};

static void expect(const struct exercise *exercise, enum error error)
{
    if (exercise->sound && error == ERROR_CORRUPT)
        abort();
}

static void change(struct exercise *exercise, const struct fat_entry *folder,
                   struct fat_entry *entry)
{
    static uint8_t bytes[3000];
    struct fat *fat = exercise->fat;
    struct fat_entry made;
    char name[FAT_NAME_SIZE];
    size_t count;

    fat_name_shorten(entry->long_name, exercise->visits, name);
    if (!fat_name_fits(name))
        abort();
    expect(exercise, fat_read(fat, entry, entry->size / 2, bytes, sizeof bytes, &count));
    switch (entry->stamp.time % 5) {
    case 0:
        expect(exercise, fat_remove(fat, entry));
        break;
    case 1:
        expect(exercise, fat_write(fat, entry, entry->stamp.date, bytes, sizeof bytes));
        break;
    case 2:
        expect(exercise, fat_truncate(fat, entry, entry->stamp.date));
        break;
    case 3:
        fat_rename(fat, entry, &root, name); /* may refuse over a wrong "..", which is a flaw */
        break;
    default:
        expect(exercise, fat_create(fat, folder, name, entry->attributes, entry->stamp, &made));
    }
}

static void walk(struct exercise *exercise, const struct fat_entry *folder, unsigned depth)
{
    struct fat_entry entry;
    uint32_t position = 0;

    while (exercise->visits < VISITS_MAX &&
           fat_next(exercise->fat, folder, &position, &entry) == OK) {
        exercise->visits++;
        if (!fat_is_content(&entry))
            continue;
        if (entry.attributes & FAT_FOLDER && depth < DEPTH_MAX)
            walk(exercise, &entry, depth + 1);
        change(exercise, folder, &entry);
    }
}

static void run(const struct fat_device *device)
{
    struct fat_report before, after;
    struct exercise exercise = {.sound = fat_check(device, &before) == OK};
    char label[FAT_LABEL_SIZE];

    expect(&exercise, fat_read_label(device, label));
    if (fat_open(device, &exercise.fat) != OK)
        return;
    walk(&exercise, &root, 0);
    fat_close(exercise.fat);
    if (exercise.sound && (fat_check(device, &after) != OK || (after.flaws && !before.flaws)))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fat_device input = fat_memory_device((void *)data, size);
    struct fat_bpb bpb;

    if (fat_bpb_read(&input, &bpb) != OK || fat_bpb_bytes(&bpb) > VOLUME_MAX)
        return 0;

    size_t length = fat_bpb_bytes(&bpb);
    uint8_t *bytes = calloc(1, length);
    struct fat_device device = fat_memory_device(bytes, length);

    if (!bytes)
        abort();
    memcpy(bytes, data, size < length ? size : length);
    run(&device);
    free(bytes);
    return 0;
}

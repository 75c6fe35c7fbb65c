#include "storage/fat/long_name.h"

#include <ctype.h>
#include <string.h>

#define PARTS_MAX        20
#define PART_UNITS       13
#define PART_LAST        0x40 /* in the first byte, beside the part's number */
#define PART_CHECKSUM_AT 13
#define LOWER_BASE       0x08 /* at SLOT_CASE_AT */
#define LOWER_EXTENSION  0x10

struct parts {
    unsigned count;
    bool whole;
    uint16_t units[PARTS_MAX * PART_UNITS + 1]; /* UTF-16, ending in a zero */
};

static uint8_t checksum(const struct slot *slot)
{
    uint8_t sum = 0;

    for (size_t i = 0; i < FAT_PACKED_SIZE; i++)
        sum = (uint8_t)((sum << 7 | sum >> 1) + slot->bytes[i]);
    return sum;
}

/* Part 1 lies just before the entry, part 2 before that, and each has the short name's checksum. */
static enum error gather(struct fat *fat, const struct slot *owner, const struct fat_entry *entry,
                         struct parts *parts)
{
    static const uint8_t unit_at[PART_UNITS] = {1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30};

    *parts = (struct parts){0};
    while (!parts->whole && parts->count < PARTS_MAX && parts->count < entry->index) {
        struct slot slot;

        TRY(slot_read(fat, entry->parent, entry->index - 1 - parts->count, &slot));
        if (!slot_is_long_name(&slot) || (slot.bytes[0] & ~PART_LAST) != (int)parts->count + 1 ||
            slot.bytes[PART_CHECKSUM_AT] != checksum(owner))
            break;
        for (size_t i = 0; i < PART_UNITS; i++)
            parts->units[parts->count * PART_UNITS + i] =
                slot.bytes[unit_at[i]] | slot.bytes[unit_at[i] + 1] << 8;
        parts->whole = slot.bytes[0] & PART_LAST;
        parts->count++;
    }
    return OK;
}

static char *put_utf8(char *text, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    *text++ = (char)(leads[more] | code >> 6 * more);
    while (more-- > 0)
        *text++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return text;
}

static void to_utf8(const uint16_t *units, char *text)
{
    while (*units) {
        uint32_t code = *units++;

        if (code >> 10 == 0xD800 >> 10 && *units >> 10 == 0xDC00 >> 10)
            code = 0x10000 + ((code & 0x3FF) << 10 | (*units++ & 0x3FF));
        else if (code >= 0xD800 && code <= 0xDFFF)
            code = 0xFFFD;
        text = put_utf8(text, code);
    }
    *text = 0;
}

/* A name that is 8.3 but for its lower case has two flags instead of parts. */
static void from_case_flags(uint8_t flags, struct fat_entry *entry)
{
    bool lower = flags & LOWER_BASE;

    for (size_t i = 0; i < FAT_NAME_SIZE; i++) {
        uint8_t character = entry->name[i];

        if (character >= 0x80) {
            entry->long_name[0] = 0;
            return;
        }
        if (character == '.')
            lower = flags & LOWER_EXTENSION;
        entry->long_name[i] = (char)(lower ? tolower(character) : character);
        if (character == 0)
            return;
    }
}

enum error long_name_read(struct fat *fat, const struct slot *slot, struct fat_entry *entry)
{
    uint8_t flags = slot->bytes[SLOT_CASE_AT] & (LOWER_BASE | LOWER_EXTENSION);
    struct parts parts;

    TRY(gather(fat, slot, entry, &parts));
    entry->long_name[0] = 0;
    if (parts.whole)
        to_utf8(parts.units, entry->long_name);
    else if (flags)
        from_case_flags(flags, entry);
    return OK;
}

enum error long_name_remove(struct fat *fat, const struct slot *slot, const struct fat_entry *entry)
{
    struct parts parts;

    TRY(gather(fat, slot, entry, &parts));
    for (uint32_t index = entry->index - parts.count; index < entry->index; index++) {
        struct slot part;

        TRY(slot_read(fat, entry->parent, index, &part));
        part.bytes[0] = SLOT_DELETED;
        TRY(slot_write(fat, entry->parent, index, &part));
    }
    return OK;
}

#include "storage/image/cue.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SHEET_MAX         32768
#define TEXT_MAX          (SHEET_MAX / 2 * 3 + 1)
#define FRAMES_PER_SECOND 75
#define SPACES            " \t"

struct parser {
    struct cue_track *track;
    unsigned tracks;
    unsigned long sector_size; /* of the first track; 0 if that is audio */
};

/* Returns what follows the word, if the line starts with it. */
static const char *after(const char *line, const char *word)
{
    size_t length = strlen(word);

    line += strspn(line, SPACES);
    if (strncasecmp(line, word, length) != 0 || strspn(line + length, SPACES) == 0)
        return NULL;
    return line + length + strspn(line + length, SPACES);
}

/* FILE "C:\rips\my disc.bin" BINARY, with or without the quotes. */
static void take_file(const char *text, char name[CUE_NAME_SIZE])
{
    const char *end = strcasestr(text, " BINARY");

    if (*text == '"')
        end = strchr(++text, '"');
    if (!end)
        end = text + strcspn(text, SPACES);
    for (const char *at = text; at < end; at++)
        if (*at == '/' || *at == '\\')
            text = at + 1;
    snprintf(name, CUE_NAME_SIZE, "%.*s", (int)(end - text), text);
}

/* INDEX 01 00:02:00 */
static void take_index(const char *text, const struct parser *parser)
{
    char *at;

    if (strtoul(text, &at, 10) != 1)
        return;

    uint64_t minutes = strtoul(at, &at, 10) % 100;
    uint64_t seconds = *at == ':' ? strtoul(at + 1, &at, 10) % 100 : 0;
    uint64_t frames = *at == ':' ? strtoul(at + 1, &at, 10) % 100 : 0;

    parser->track->offset =
        ((minutes * 60 + seconds) * FRAMES_PER_SECOND + frames) * parser->sector_size;
}

static void parse_line(const char *line, struct parser *parser)
{
    const char *file = after(line, "FILE"), *track = after(line, "TRACK");
    const char *index = after(line, "INDEX");

    if (file && parser->tracks == 0)
        take_file(file, parser->track->file);
    if (track && ++parser->tracks == 1 && strchr(track, '/'))
        parser->sector_size = strtoul(strchr(track, '/') + 1, NULL, 10) % 4096;
    if (index && parser->tracks == 1)
        take_index(index, parser);
}

/* Windows editors put a byte-order mark first, and some save UTF-16. */
static void decode(char *bytes, size_t size, char *text)
{
    size_t room = TEXT_MAX - 1;

    if (memcmp(bytes, "\xFF\xFE", 2) != 0 && memcmp(bytes, "\xFE\xFF", 2) != 0) {
        snprintf(text, TEXT_MAX, "%s", bytes + (memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0));
        return;
    }

    iconv_t converter = iconv_open("UTF-8", "UTF-16");

    if ((intptr_t)converter != -1) {
        iconv(converter, &bytes, &size, &text, &room);
        iconv_close(converter);
    }
    *text = 0;
}

enum error cue_read(const struct fat_device *sheet, struct cue_track *track)
{
    struct parser parser = {.track = track};
    char bytes[SHEET_MAX + 1] = {0}, text[TEXT_MAX] = {0}, *rest;

    *track = (struct cue_track){0};
    if (sheet->size <= SHEET_MAX) {
        TRY(fat_device_read(sheet, 0, bytes, sheet->size));
        decode(bytes, sheet->size, text);
    }
    for (char *line = strtok_r(text, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest))
        parse_line(line, &parser);
    if (!track->file[0] || parser.tracks == 0)
        return fail(ERROR_NOT_FOUND, "that is no cue sheet; it needs a FILE and a TRACK line");
    if (parser.sector_size == 0)
        return fail(ERROR_UNSUPPORTED,
                    "the disc starts with audio, which is not supported; import a data CD");
    track->followed = parser.tracks > 1;
    return OK;
}

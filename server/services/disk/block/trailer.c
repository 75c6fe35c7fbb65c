#include "server/services/disk/block/trailer.h"

#include "protocol/checksum.h"
#include "protocol/device.h"
#include "protocol/disk.h"
#include "server/services/disk/drive/sectors.h"

#define SMALL_READ_MAX 3 /* sectors; the transport finds no room behind more */

struct condition {
    unsigned at, word;
};

/* The sector in between may have been the last trailer. */
static bool follows_on(struct session *session, const struct sectors_asked *read)
{
    uint32_t skipped = read->first - session->read_end;

    session->read_end = read->first + read->count;
    return skipped <= 1;
}

/* Returns the sum of the words. A condition that is not needed repeats another. */
static unsigned write_conditions(struct request *request, const struct sectors_asked *read)
{
    uint32_t next = read->first + read->count;
    unsigned length = read_u8(reader_seek(&request->head, FORWARD_LENGTH_AT)), sum = 0;
    struct condition low = {read->start_at, next & UINT16_MAX};
    struct condition conditions[TRAILER_CONDITIONS] = {
        {HEADER_LENGTH_AT, length | request->unit << 8},
        {HEADER_UNIT_AT, request->unit | DOS_READ << 8},
        {HEADER_COUNT_AT, 1},
        low,
        read->is_long ? (struct condition){read->start_at + 2, next >> 16} : low,
        read->start_at == HEADER_START_AT ? low : (struct condition){HEADER_START_AT, UINT16_MAX},
    };

    for (const struct condition *each = conditions; each < conditions + TRAILER_CONDITIONS;
         each++) {
        write_u16(&request->trailer, each->at);
        write_u16(&request->trailer, each->word);
        sum += each->at + each->word;
    }
    return sum;
}

void trailer_offer(struct request *request, struct drive *drive, const struct sectors_asked *read)
{
    uint32_t next = read->first + read->count;
    unsigned char sector[SECTOR_SIZE];

    if (!(request->session->features & FEATURE_TRAILER) || !follows_on(request->session, read) ||
        request->status != STATUS_DONE || read->count > SMALL_READ_MAX)
        return;
    /* In a short field, FFFFh and what lies above it would mean something else. */
    if ((!read->is_long && next >= UINT16_MAX) || !sectors_exist(drive, next, 1) ||
        sectors_read(drive, next, 1, sector) != OK)
        return;
    unsigned sum = write_conditions(request, read);
    write_u16(&request->trailer, (~checksum_sum(sector, sizeof sector) - sum) & UINT16_MAX);
    write_bytes(&request->trailer, sector, sizeof sector);
}

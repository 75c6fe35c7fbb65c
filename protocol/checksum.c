#include "protocol/checksum.h"

unsigned checksum_crc(const unsigned char *bytes, size_t size)
{
    unsigned crc = 0xFFFF;

    /* The polynomial x^16 + x^12 + x^5 + 1 is sparse enough to take a byte without a table. */
    while (size--) {
        unsigned top = crc >> 8 ^ *bytes++;

        top ^= top >> 4;
        crc = (crc << 8 ^ top << 12 ^ top << 5 ^ top) & 0xFFFF;
    }
    return crc;
}

unsigned checksum_sum(const unsigned char *bytes, size_t size)
{
    unsigned long sum = 0;

    for (; size > 1; size -= 2, bytes += 2)
        sum += bytes[0] | (unsigned)bytes[1] << 8;
    if (size)
        sum += bytes[0];
    while (sum >> 16)
        sum = (sum & 0xFFFF) + (sum >> 16);
    return (unsigned)sum;
}

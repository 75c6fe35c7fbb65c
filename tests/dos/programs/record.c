/* RECORD FILE: opens a file that others share, and makes one call for each key. It shows the
 * result in brackets, an error as a negative number.
 *
 *   0 to 9   lock that record
 *   W        write to the record that was last locked
 *   P        print for 77 seconds in one call, on a printer that takes a tick for each byte
 *   Q        end
 */
#include "file_calls.h"

#define DENY_NONE   0x42
#define RECORD      16
#define PRINTER     4
#define RAW_DEVICE  0xA0
#define PRINT_BYTES 1400

/* STI; HLT; MOV AH,90h; IRET */
static unsigned char slow_printer[] = {0xFB, 0xF4, 0xB4, 0x90, 0xCF};

static int next_key(void)
{
    while (!(dos(0x0B00, 0, 0, 0) & 0xFF))
        asm("hlt");
    return dos(0x0800, 0, 0, 0) & 0xFF;
}

static int print_slowly(void)
{
    dos(0x2517, 0, 0, (unsigned)slow_printer);
    dos(0x4401, PRINTER, 0, RAW_DEVICE);
    return WRITE(PRINTER, 0, PRINT_BYTES);
}

int main(int count, char **words)
{
    int file = OPEN(words[1], DENY_NONE), own = 0, key, result;

    fail_critical_errors();
    while ((key = next_key()) != 'Q') {
        if (key == 'P') {
            result = print_slowly();
        } else if (key == 'W') {
            SEEK(file, 0, own);
            result = WRITE(file, "written by owner", RECORD);
        } else if ((result = LOCK(file, (key - '0') * RECORD, RECORD)) >= 0) {
            own = (key - '0') * RECORD;
            result = 0;
        }
        printf("(%d)\n", result);
        fflush(stdout);
    }
    return 0;
}

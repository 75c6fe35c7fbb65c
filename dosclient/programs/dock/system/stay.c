#include "dosclient/programs/dock/system/stay.h"
#include "dosclient/programs/dock/system/dos.h"
#include "dosclient/programs/dock/system/file.h"
#include "dosclient/programs/dock/system/program.h"

#define STANDARD_HANDLES 5
#define FREE_MEMORY      0x4900
#define STAY_RESIDENT    0x3100

/* DOS leaves a resident program's files open, and output may have been redirected to one. */
static void release_all_else(void)
{
    struct registers cpu;
    u16 handle;

    for (handle = 0; handle < STANDARD_HANDLES; handle++)
        file_close(handle);
    cpu.es = peek(own_segment(), PSP_ENVIRONMENT_AT);
    poke(own_segment(), PSP_ENVIRONMENT_AT, 0);
    dos_call(FREE_MEMORY, &cpu);
}

void stay_with_handler(u16 vector, const u8 *handler, const u8 *end)
{
    u16 size = OFFSET(end) - OFFSET(handler);
    struct registers cpu;
    struct far moved;

    copy(POINTER(STAY_AT), handler, size);
    far_point(&moved, POINTER(STAY_AT));
    vector_set(vector, &moved);
    release_all_else();
    cpu.dx = (STAY_AT + size + 15) / 16;
    for (;;)
        dos_call(STAY_RESIDENT | LEVEL_OK, &cpu);
}

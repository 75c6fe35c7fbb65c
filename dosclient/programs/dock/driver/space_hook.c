#include "dosclient/programs/dock/driver/space_hook.h"
#include "dosclient/programs/dock/system/dos.h"

int space_hook_is_needed(void)
{
    struct registers cpu;

    cpu.dx = SPACE_PROBE;
    dos_call(GET_FREE_SPACE << 8, &cpu);
    return dos_version() < 0x700 && cpu.ax != GET_FREE_SPACE << 8;
}

void space_hook_stay(void)
{
    vector_get(DOS_VECTOR, &space_old_handler);
    stay_with_handler(DOS_VECTOR, space_handler, space_handler_end);
}

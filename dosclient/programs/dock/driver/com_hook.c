#include "dosclient/programs/dock/driver/com_hook.h"
#include "dosclient/programs/dock/driver/resident.h"
#include "dosclient/programs/dock/system/dos.h"

int com_hook_is_resident(void)
{
    struct registers cpu;

    cpu.ax = COM_PROBE;
    cpu.dx = 0;
    interrupt(COM_VECTOR, &cpu);
    return cpu.ax == (COM_PROBE ^ 0xFFFF);
}

void com_hook_stay(void)
{
    vector_get(COM_VECTOR, &com_old_handler);
    com_captured = resident;
    com_captured.offset += OFFSET_OF(struct driver, captured);
    stay_with_handler(COM_VECTOR, com_handler, com_handler_end);
}

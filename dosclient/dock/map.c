#include "dosclient/dock/dock.h"

int command_map(void)
{
    return LEVEL_UNSUPPORTED;
}

int command_unmap(void)
{
    return LEVEL_UNSUPPORTED;
}

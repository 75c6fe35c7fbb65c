#include "dosclient/dock/dock.h"

u16 hello_send(struct call *hello)
{
    return call_once(hello);
}

int command_pair(void)
{
    return LEVEL_UNSUPPORTED;
}

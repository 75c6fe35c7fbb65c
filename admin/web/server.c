#include "server/control/control.h"

enum error web_start(const char *address)
{
    (void)address;
    return OK;
}

void web_stop(void)
{
}

#include "dosclient/driver/setup.h"
#include "dosclient/serial/pack/pack.h"

int serial_pack_wanted(void);
void serial_pack_install(void);

int serial_pack_wanted(void)
{
    return option("/PACK");
}

void serial_pack_install(void)
{
    pack_table = OFFSET(reserve(PACK_TABLE_SIZE));
    pack_block = reserve(FRAGMENT_MAX);
    link_send = pack_send;
}

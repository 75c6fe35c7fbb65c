/* The module of extents.h stays on DOS 4. It has no option. */
#include "dosclient/core/setup.h"
#include "dosclient/modules/fastopen/extents/extents.h"

int fastopen_extents_wanted(void);
void fastopen_extents_install(void);

int fastopen_extents_wanted(void)
{
    return driver.dos_major == 4;
}

void fastopen_extents_install(void)
{
    fastopen_stand_in = extents_filter;
}

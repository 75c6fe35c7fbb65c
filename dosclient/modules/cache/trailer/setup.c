/* The module of serve.S stays if the PC reads ahead in no other way. A paired PC does without,
 * since a reply's tag does not cover its trailer. */
#include "dosclient/core/setup.h"
#include "dosclient/core/disk.h"
#include "dosclient/modules/cache/cache.h"
#include "dosclient/modules/cache/xms/xms.h"
#include "dosclient/modules/seal/seal.h"

int cache_trailer_wanted(void);
void cache_trailer_install(void);
u16 trailer_serve(void);

int cache_trailer_wanted(void)
{
    return !cache_size_is_given() && !seal_wanted() && !cache_xms_wanted();
}

void cache_trailer_install(void)
{
    driver.features |= FEATURE_TRAILER;
    disk_gate.serve = trailer_serve;
}

/* The module of xms.h stays if there is XMS to be had, the PC has no key, and /CACHE: is not
 * given. */
#include "dosclient/core/setup.h"
#include "dosclient/modules/cache/xms/xms.h"
#include "dosclient/modules/seal/seal.h"

#define XMS_IS_THERE 0x4300 /* of INT 2Fh */
#define XMS_YES      0x80
#define XMS_WHERE    0x4310

#define FIRST_FILL 8 /* sectors */
#define KILOBYTES  32
/* Smaller fragments make the link's buffer smaller, which pays for this module. */
#define FRAGMENT 960

void cache_xms_install(void);

static struct registers cpu;
static struct far entry;

static u16 call_xms(u16 function)
{
    cpu.ax = function;
    cpu.dx = KILOBYTES;
    call_far(&entry, &cpu);
    return cpu.ax;
}

static int has_xms(void)
{
    if (driver.dos_major < 3) /* INT 2Fh leads nowhere */
        return 0;
    cpu.ax = XMS_IS_THERE;
    interrupt(0x2F, &cpu);
    if ((u8)cpu.ax != XMS_YES)
        return 0;
    cpu.ax = XMS_WHERE;
    interrupt(0x2F, &cpu);
    entry.offset = cpu.bx;
    entry.segment = cpu.es;
    return call_xms(XMS_QUERY) >= KILOBYTES;
}

/* A paired PC checks a reply where it has landed, so its replies cannot go to XMS. */
int cache_xms_wanted(void)
{
    if (cache_size_is_given() || seal_wanted() || !has_xms())
        return 0;
    module_need(cache_wanted);
    return 1;
}

/* If the XMS driver has no handle left, `cache.least` stays 0, and the window is never filled. */
void cache_xms_install(void)
{
    if (!call_xms(XMS_ALLOCATE))
        return;
    xms_driver = entry;
    xms_handle = cpu.dx;
    cache.window.segment = WINDOW_SEGMENT;
    cache.least = FIRST_FILL;
    cache.most = KILOBYTES * (1024 / SECTOR_SIZE);
    cache.copy_out = xms_copy_out;
    land_data = xms_land;
    net_fragment = FRAGMENT;
}

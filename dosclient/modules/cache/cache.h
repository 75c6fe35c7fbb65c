/* Reading ahead: one window of sectors, which is filled when a small read follows on from the one
 * before. While reads go on past its end, each fill is longer than the last.
 *
 * A mount reads one generation until MEDIA CHECK says "changed", so nothing else can outdate the
 * window but this PC's own commands.
 *
 * The window lies in one of two places, each a module below this one: low/ is conventional memory,
 * with /CACHE:n, and xms/ is extended memory, which the network driver takes by default. Without
 * either, that driver has trailer/, which needs no window. */
#ifndef DOSCLIENT_MODULES_CACHE_CACHE_H
#define DOSCLIENT_MODULES_CACHE_CACHE_H

#include "dosclient/core/disk.h"

struct cache {
    struct far window; /* as a request's buffer */
    u16 least, most;   /* sectors in a fill. A read of `least` or more does not start one */
    /* Copy CX bytes, from AX bytes into the window, to DOS's buffer. Returns AX as 0 if it cannot.
     * It may change every register but BP, DS and ES. */
    void (*copy_out)(void);
};
extern struct cache cache;

/* Stands in for disk_serve(). */
u16 cache_serve(void);

/* Set-up code. The modules ask each other in any order. */
int cache_wanted(void);
int cache_low_wanted(void);
int cache_size_is_given(void);

#endif

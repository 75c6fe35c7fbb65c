/* What the files of the core share among themselves. */
#ifndef DOSCLIENT_DRIVER_CORE_H
#define DOSCLIENT_DRIVER_CORE_H

#include "dosclient/driver/driver.h"
#include "protocol/disk.h"

/* entry.S */
extern struct device control_device;
extern u16 (*initialise)(void); /* serves INIT, until it is 0 */
extern struct far old_timer, old_idle;
void strategy(void);
void device_entry(void);
void program_entry(void);
void timer_entry(void);
void idle_entry(void);
int timer_stopped(void);
extern u8 dos_idle; /* INT 28h has been called since this was cleared */

/* The tick in which the server last said that no medium has changed. */
extern u16 unchanged_at;

extern struct device disk_device;
extern struct gate disk_gate;
extern u8 disk_bpb[DISK_BPB_SIZE];
u16 disk_serve(void);
u16 control_serve(void);
void background(void);
u16 driver_setup(void);

#endif

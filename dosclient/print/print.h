/* PRN, LPT1 to LPT3, and INT 17h. */
#ifndef DOSCLIENT_PRINT_PRINT_H
#define DOSCLIENT_PRINT_PRINT_H

#include "dosclient/driver/driver.h"
#include "protocol/print.h"

#define PRINT_DEVICES (PRINT_PORTS + 1)

extern struct device print_devices[PRINT_DEVICES];
extern struct gate print_gates[PRINT_DEVICES];
u16 print_serve(void);
/* INT 17h for a captured port, with its AX and DX. */
u16 print_call(u16 ax, u16 unit);
void print_tick(void);

/* bios.S */
extern struct far old_printer;
void printer_entry(void);
u16 bios_printer(u16 ax, u16 unit);

#endif

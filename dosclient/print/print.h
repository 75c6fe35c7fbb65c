/* PRN, LPT1 to LPT3, and INT 17h. */
#ifndef DOSCLIENT_PRINT_PRINT_H
#define DOSCLIENT_PRINT_PRINT_H

#include "dosclient/driver/driver.h"
#include "protocol/print.h"

#define PRINT_DEVICES (PRINT_PORTS + 1)

extern struct device print_devices[PRINT_DEVICES];
extern struct gate print_gates[PRINT_DEVICES];
u16 print_serve(void);
/* INT 17h for the captured port `device_unit`. Returns the BIOS's status byte. */
u16 print_call(u16 ax);
void print_tick(void);

/* bios.S */
extern struct far old_printer;
void printer_entry(void);
/* print_call(), or the BIOS for a port that is not captured. Only the low byte is of use. */
u16 printer(u16 ax);
/* Take a byte from the request's buffer. */
u16 next_byte(void);

#endif

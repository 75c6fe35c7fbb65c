/* What runs while the driver loads, and is then given back to DOS: every file named setup*.
 *
 * A module is a folder with a setup.c, which defines two functions named after the folder:
 *
 *     int print_wanted(void);     reads options; false drops the module from memory
 *     void print_install(void);   adds its devices and hooks, once it has been moved into place
 *
 * All resident data moves between the two, so the first must not keep an address.
 *
 * A folder below a link's, such as serial/pack/, is a module of that driver alone, and its
 * functions start with `serial_pack_`. Nothing resident may use a module that might be dropped. */
#ifndef DOSCLIENT_CORE_SETUP_H
#define DOSCLIENT_CORE_SETUP_H

#include "dosclient/core/device.h"
#include "dosclient/lib/options.h"

/* A device's attributes. */
#define DEVICE_CHARACTER   0x8000
#define DEVICE_IOCTL       0x4000
#define DEVICE_UNTIL_BUSY  0x2000
#define DEVICE_OPEN_CLOSE  0x0800
#define DEVICE_IOCTL_QUERY 0x0080
#define DEVICE_GENERIC     0x0040
#define DEVICE_CLOCK       0x0008
#define DEVICE_BIG_SECTORS 0x0002

/* setup.c */

/* Serves INIT, on a stack of its own. */
u16 driver_setup(void);
#define SETUP_STACK_SIZE 512
extern u8 setup_stack[SETUP_STACK_SIZE];

/* `device` and `gate` are resident; `serve` returns the status for the request in `header`. */
void device_add(struct device *device, struct gate *gate, u16 attributes, const char *name,
                u16 (*serve)(void));
void tick_hook_add(void (*hook)(void));
/* Put `entry` in front of the handler of INT `number`, whose address goes to `old`. */
void vector_hook(u16 number, void (*entry)(void), struct far *old);

/* Code for a 386 may be used: there is one, and the line does not say /8086. */
extern u8 has_386;

/* setup_line.c: the driver's line in CONFIG.SYS. lib/options.h takes words from it. */

void line_read(const struct far *line);
/* Refuse any word that nobody took. */
void line_finish(void);
#define NOT_A_NUMBER 0xFFFF
u16 decimal(const char *digits);
/* Show a line that starts with the driver's name. After refuse() the driver does not load. */
void tell(const char *sentence);
void refuse(const char *sentence);
extern u8 refused;

/* setup_memory.c: what stays resident, and where. */

/* Ask each module whether it is wanted. */
void modules_choose(void);
/* After that: this is an emulator, where the data is padded to pages of its own. */
extern u8 wants_pages;
/* From a `wanted` function: keep the module with this other one, whatever it says itself. */
void module_need(int (*its_wanted)(void));
/* Move the wanted modules and all resident data into place, and install the modules. */
void modules_install(void);
/* Whether this many bytes surely fit beside the modules, and beside those asked for before. */
int has_room(u16 size);
/* Keep this many more bytes resident. They may hold set-up code until INIT is over. */
u8 *reserve(u16 size);
/* Nothing more will be reserved. */
void memory_finish(void);

/* Each link defines these. */

extern char link_name[];
extern u16 link_stack_size; /* the driver's calls take about 90 bytes, and interrupts the rest */
void link_setup(void);      /* before the modules are chosen */
void link_connect(void);    /* after they are installed */

#endif

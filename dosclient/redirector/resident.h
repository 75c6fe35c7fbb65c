/* The resident part of DOCKFS.COM. It finds the arguments of DOS's call, sends them, and puts the
 * reply where DOS looks for it; what a call means is decided on the host.
 *
 * It runs on DOS's stack, as a critical error requires. SS is therefore not DS, and no resident
 * code may take the address of a local variable. */
#ifndef DOSCLIENT_REDIRECTOR_RESIDENT_H
#define DOSCLIENT_REDIRECTOR_RESIDENT_H

#include "dosclient/redirector/redirector.h"

#define BUFFER_SIZE 2048

/* In DOS's swappable data area, whatever its layout. */
#define DATA_ERROR_AT    0x04
#define DATA_TRANSFER_AT 0x0C
#define DATA_PROCESS_AT  0x10
/* Only in the new layout. */
#define DATA_PROGRAM_REGISTERS_AT 0x264
#define DATA_EXTENDED_OPEN_AT     0x2DD

#ifndef __ASSEMBLER__
/* What entry.S pushes, what INT pushed, and the word that DOS pushed before that. */
struct caller {
    u16 ax, bx, cx, dx, di, si, bp, ds, es;
    u16 ip, cs, flags, stacked;
};

/* What setup.c has learnt. Offsets are in DOS's segment. */
struct layout {
    u16 segment;
    u16 data, answers, path, search, searched, current_drive;
    u16 send_max;
    u8 is_new;
    u8 alone; /* no other redirector was loaded before */
};

extern struct redirector redirector;
extern struct layout dos;
extern u16 self; /* this segment */

/* These lie in the PSP, and the buffer over the code that is discarded. */
extern struct caller caller;
extern struct call call;
extern u8 entry[ENTRY_BYTES]; /* a copy of the file table entry at the caller's ES:DI */
extern u8 buffer[];

#define OP    (call.head[REQUEST_OP_AT])
#define HINTS (call.reply[FILES_HINTS_AT])
#define COUNT WORD(call.reply, FILES_COUNT_AT)

/* entry.S */
void multiplex_handler(void);
void call_driver(void);
/* Raise a critical error. True for Retry; Abort does not return. */
int ask_user(u16 answers_and_drive, u16 fault);
void fetch(void *to, u16 segment, u16 offset, u16 size);
void store(const void *from, u16 segment, u16 offset, u16 size);
u16 fetch_word(u16 segment, u16 offset);
u16 string_size(u16 segment, u16 offset);
int differ(const void *a, const void *b, u16 words);

/* calls.c */
/* Serve the call whose registers are at this address. False if it is for another redirector. */
int redirect(u16 segment, u16 frame);
/* Returns the DOS error, as the functions that use it do. */
u16 send(void);

/* transfer.c */
extern u8 *kept; /* the file's next bytes, if the buffer holds them */
/* Note that `size` bytes at `bytes` are those at the entry's position. */
void keep(u8 *bytes, u16 size);
u16 transfer(void);
#endif

#endif

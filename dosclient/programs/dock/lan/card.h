/* The network card, through its packet driver. Nothing in lan/ calls DOS or shows a message, so the
 * folder also serves code that runs before DOS.
 *
 * A packet driver gives each type of frame to one program, and calls that program's receiver from
 * an interrupt. So a program must release what it has claimed before it ends. */
#ifndef DOSCLIENT_PROGRAMS_DOCK_LAN_CARD_H
#define DOSCLIENT_PROGRAMS_DOCK_LAN_CARD_H

#include "dosclient/lib/machine.h"

/* Whether a packet driver answers at this interrupt. */
int card_is_at(u16 vector);
/* The first packet driver's interrupt, or 0. */
u16 card_first(void);

/* Have frames of this type sent to a receiver. Returns 0, or the packet driver's error code. */
u16 card_claim(u16 vector, u16 type, const struct far *receiver, u16 *handle);
void card_release(u16 vector, u16 handle);

/* Receive IP and ARP frames into `room`, which holds one for each kilobyte, and read the card's
 * address into `mac`. Returns as card_claim() does. Close it also after an error. */
u16 card_open(u16 vector, u8 *room, u16 room_size, u8 *mac);
void card_close(void);
/* Have the open card receive frames of every type, and multicasts too. False if the packet driver
 * cannot. In either case card_hear_ip() goes back; it returns as card_claim() does. */
int card_hear_all(void);
u16 card_hear_ip(void);
/* A short frame is sent with the bytes that follow it, up to FRAME_MIN. */
void card_send(const void *frame, u16 size);
/* The next frame, which is good until the next call; or 0 once elapsed() has reached `until`. */
void *card_receive(u16 *size, u16 until);

#endif

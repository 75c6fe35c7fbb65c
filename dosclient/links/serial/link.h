/* The serial link: each packet is one block for its header, and one for its data if it has any.
 *
 * The link polls the UART while a request is under way, and ignores it otherwise. So it needs no
 * hardware interrupt, and nothing of it runs in one. Between requests other programs may change the
 * UART, as MODE and the probe of a mouse driver do, so it is programmed anew for every burst. */
#ifndef DOSCLIENT_LINKS_SERIAL_LINK_H
#define DOSCLIENT_LINKS_SERIAL_LINK_H

#include "dosclient/core/transport/link.h"
#include "dosclient/links/serial/serial.h"

/* setup_uart.c: program the UART at `port`, and bring the link online. It needs no DOS. */
#define LINE_8N1 0x03
int serial_needs_shelter(u16 port, u16 divisor, int use_fifo); /* what `serial.alone` will be */
void serial_start(u16 port, u16 divisor, int use_fifo);

/* link.c: send a whole packet, or its header alone. */
void serial_send(void);
void serial_send_header(void);
/* Receives the data of `incoming` at `landing`, as uart_receive() does. A module may wrap it. */
extern int (*serial_receive_data)(void);
int serial_receive_landing(void);

/* uart.S: write each of `uart_settings` to its register, in order. */
struct uart_setting {
    u8 at, value;
};
#define UART_SETTINGS 7
extern struct uart_setting uart_settings[UART_SETTINGS];
void uart_program(void);

/* uart.S: one block each. A receiver waits `uart_silence` ticks for each byte. */
#define BLOCK_DAMAGED 0
#define BLOCK_SOUND   1
#define BLOCK_SILENCE 2
extern u16 uart_silence;
extern u8 uart_pause; /* turns of an empty loop between two polls of a UART that has nothing */
int uart_receive(u16 offset, u16 segment, u16 size);
void uart_skip(u16 size);
void uart_send(u16 offset, u16 segment, u16 size);

/* unpack.S: decode the packed reply in `message`, in place. Returns a CALL_ code. */
u16 unpack(void);

#endif

/* The INT 14h handler of com_hook.h. AH is the function and DX the port. It keeps every register
 * but AX, which returns the line's status in AH and, where asked, the modem's in AL.
 *
 * It runs at another offset than it was linked for, so it reaches its variables through MOVED. */
#include "dosclient/programs/dock/driver/com_hook.h"
#include "protocol/print.h"

#define MOVED(label) label-_com_handler+STAY_AT

#define COM_SEND        1
#define COM_RECEIVE     2
#define LINE_IDLE       0x60 /* everything has been sent */
#define LINE_TIMED_OUT  0x80
#define MODEM_READY     0xB0 /* carrier, data set ready, clear to send */
#define PRINTER_TROUBLE 0x09

	.text
export _com_handler
_com_handler:
	cmp	ax,#COM_PROBE
	jne	no_probe
	not	ax
	iret
no_probe:
	cmp	dx,#PRINT_UNITS-PRINT_FIRST_COM
	jae	pass_on
	push	ds
	push	bx
	push	cx
	seg	cs
	lds	bx,[MOVED(_com_captured)]
	mov	ch,[bx]
	mov	cl,dl
	add	cl,#PRINT_FIRST_COM+1
	shr	ch,cl
	pop	cx
	pop	bx
	pop	ds
	jc	captured
pass_on:
	.byte	0xEA /* jmp far */
export _com_old_handler
_com_old_handler:
	.word	0,0

/* Any speed may be set, the other end is always ready, and nothing ever arrives. */
captured:
	cmp	ah,#COM_SEND
	je	send
	cmp	ah,#COM_RECEIVE
	je	timed_out
	mov	ax,#LINE_IDLE*256+MODEM_READY
	iret
send:
	sti
	push	dx
	add	dx,#PRINT_FIRST_COM
	xor	ah,ah
	int	0x17
	pop	dx
	test	ah,#PRINTER_TROUBLE
	jnz	timed_out
	mov	ah,#LINE_IDLE
	iret
timed_out:
	mov	ah,#LINE_TIMED_OUT
	iret

export _com_captured
_com_captured:
	.word	0,0
export _com_handler_end
_com_handler_end:

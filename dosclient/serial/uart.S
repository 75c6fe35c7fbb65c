/* Blocks on an 8250 or 16550, as in serial.h. Keeps SI, DI, BP, DS and ES.
 *
 * At 115,200 baud a 4.77 MHz 8088 has 414 cycles for each byte, and an 8250 holds only one. So the
 * CRC is updated as bytes pass, without a table, and such a UART has interrupts off during a block,
 * which is shorter than a timer tick. A wait for a byte that is late has them on again: the ticks
 * that end it must come, and EMM386 hangs otherwise.
 *
 * Throughout, DX is the line status port, SI the data port, and BX the CRC. */
#include "dosclient/serial/serial.h"
#include "protocol/packet.h"

#define QUICK_POLLS 1024 /* before a byte counts as late */
#define HUNT_BYTES  255  /* before bytes that start no block count as damage */

	.text
export _uart_receive
_uart_receive:
	call	frame
	mov	bx,4[bp]
	les	di,[bx]
	call	hunt
	mov	cx,6[bp]
	cmp	byte ptr [_serial+SERIAL_ALONE_AT],#0
	je	next_byte
	cli
next_byte:
	in	al,dx
	shr	al,#1
	jnc	not_yet
	xchg	dx,si
	in	al,dx
	xchg	dx,si
store:
	stosb
	call	crc
	loop	next_byte
	call	get_byte
	call	crc
	call	get_byte
	call	crc
	call	get_byte
	xor	al,#BLOCK_END
	or	bl,al
	test	bx,bx
	jnz	damaged
	mov	ax,#BLOCK_SOUND
	j	block_done
not_yet:
	call	get_byte
	j	store

export _uart_skip
_uart_skip:
	call	frame
	call	hunt
	mov	cx,4[bp]
	add	cx,#3
skip_byte:
	call	get_byte
	loop	skip_byte
damaged:
	mov	ax,#BLOCK_DAMAGED
/* From any depth. */
block_done:
	sti
	lea	sp,-4[bp]
	push	ds
	pop	es
	pop	di
	pop	si
	pop	bp
	ret

frame:
	pop	ax
	push	bp
	mov	bp,sp
	push	si
	push	di
	mov	si,[_serial+SERIAL_PORT_AT]
	lea	dx,UART_STATUS[si]
	jmp	ax

hunt:
	mov	bx,#-1
	mov	cx,#HUNT_BYTES
hunt_on:
	call	get_byte
	cmp	al,#BLOCK_START
	loopne	hunt_on
	jne	damaged
	ret

/* The next byte to AL. After a silence the whole call ends instead. */
get_byte:
	push	cx
	mov	cx,#QUICK_POLLS
quickly:
	in	al,dx
	shr	al,#1
	jc	got
	loop	quickly
	pushf
	sti
	call	_now
	xchg	ax,cx
slowly:
	call	_now
	sub	ax,cx
	cmp	ax,[_uart_silence]
	mov	ax,#BLOCK_SILENCE
	jae	block_done
	in	al,dx
	shr	al,#1
	jnc	slowly
	popf
got:
	xchg	dx,si
	in	al,dx
	xchg	dx,si
	pop	cx
	ret

/* Add AL to the CRC. With x = AL xor BH, and x = x xor x >> 4: BX = BX << 8 xor x << 12 xor
 * x << 5 xor x. */
crc:
	xor	al,bh
	mov	ah,al
	shr	ah,#1
	shr	ah,#1
	shr	ah,#1
	shr	ah,#1
	xor	al,ah
	mov	bh,bl
	mov	bl,al
	xor	ah,ah
	shl	ax,#1
	shl	ax,#1
	shl	ax,#1
	shl	ax,#1
	xor	bh,al
	shl	ax,#1
	xor	bx,ax
	ret

export _uart_begin
_uart_begin:
	mov	word ptr [sent_crc],#-1
	mov	ah,#BLOCK_START
	j	put

export _uart_end
_uart_end:
	mov	ah,[sent_crc+1]
	call	put
	mov	ah,[sent_crc]
	call	put
	mov	ah,#BLOCK_END
/* Send AH. Keeps BX and CX. A UART that never takes it must not hang DOS. */
put:
	push	cx
	xor	cx,cx
	mov	dx,[_serial+SERIAL_PORT_AT]
	add	dx,#UART_STATUS
occupied:
	in	al,dx
	test	al,#UART_EMPTY
	loopz	occupied
	sub	dx,#UART_STATUS
	mov	al,ah
	out	dx,al
	pop	cx
	ret

export _uart_send
_uart_send:
	call	frame
	mov	bx,4[bp]
	les	di,[bx]
	mov	cx,6[bp]
	mov	bx,[sent_crc]
	jcxz	sent
send_byte:
	seg	es
	mov	ah,[di]
	inc	di
	call	put
	call	crc
	loop	send_byte
sent:
	mov	[sent_crc],bx
	br	block_done

sent_crc:	.word	0
export _uart_silence
_uart_silence:	.word	0

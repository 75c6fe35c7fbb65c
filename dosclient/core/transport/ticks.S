/* The clock of ticks.h, and the interrupt controller that it depends on. */
#include "dosclient/core/transport/ticks.h"

#define PIC      0x20
#define READ_IRR 0x0A
#define READ_ISR 0x0B
#define TIMER    0x01 /* its bit in the controller's registers */

#define TIMER_COUNTER 0x40
#define TIMER_COMMAND 0x43
#define TIMER_LATCH   0

/* The counter runs down by 20000h in a tick, or by 10000h if a program has put it in mode 2, at
 * whatever rate it interrupts. OWN_TICK lies between, so that a wait of 3 seconds takes 2 to 4. */
#define BIOS_IS_LATE 0x30000
#define OWN_TICK     0x14000

	.text
/* AL gets a bit for each hardware interrupt that is being served. Interrupts must be off. */
export in_service
in_service:
	mov	al,#READ_ISR
	out	PIC,al
	in	al,PIC
	push	ax
	mov	al,#READ_IRR
	out	PIC,al
	pop	ax
	ret

export _timer_stopped
_timer_stopped:
	cli
	call	in_service
	sti
	mov	ah,al
	in	al,PIC_MASK
	or	al,ah
	and	ax,#TIMER
	ret

/* What the counter ran before it started again is unknown, and is left out. */
export _now_waiting
_now_waiting:
	pushf
	cli
	mov	al,#TIMER_LATCH
	out	TIMER_COMMAND,al
	in	al,TIMER_COUNTER
	mov	ah,al
	in	al,TIMER_COUNTER
	xchg	al,ah
	xchg	ax,[counter]
	sub	ax,[counter]
	jc	read_bios
	sub	[counts_left],ax
	sbb	byte ptr [counts_left+2],#0
	jnc	read_bios
	mov	word ptr [counts_left],#OWN_TICK & 0xFFFF
	mov	al,#OWN_TICK >> 16
	j	count_tick

export _now
_now:
	pushf
	cli
read_bios:
	push	ds
	xor	ax,ax
	mov	ds,ax
	mov	ax,[16*BIOS_SEGMENT+BIOS_TICKS_AT]
	pop	ds
	cmp	ax,[bios_ticks]
	je	counted
	mov	[bios_ticks],ax
	mov	al,#BIOS_IS_LATE >> 16
	mov	[_may_halt],al
count_tick:
	mov	[counts_left+2],al
	inc	word ptr [_last_now]
counted:
	mov	ax,[_last_now]
	popf
	ret

	.data
export _may_halt
_may_halt:	.byte	0
counts_left:	.byte	0,0,BIOS_IS_LATE >> 16
counter:	.word	0
bios_ticks:	.word	0
export _last_now
_last_now:	.word	FIRST_TICK

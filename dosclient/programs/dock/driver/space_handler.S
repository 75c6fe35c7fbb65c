/* The INT 21h handler of space_hook.h. DOS returns the sectors in a cluster in AX, the free
 * clusters in BX and all clusters in DX. A count that no longer fits becomes the largest that does,
 * which is just under 2 GB. */
#include "dosclient/programs/dock/driver/space_hook.h"

#define GET_PSP       0x51
#define PSP_PARENT_AT 0x16

	.text
export _space_handler
_space_handler:
	cmp	ah,#GET_FREE_SPACE
	je	ask_dos
pass_on:
	.byte	0xEA /* jmp far */
export _space_old_handler
_space_old_handler:
	.word	0,0

ask_dos:
	cmp	dl,#SPACE_PROBE
	je	answered
	pushf
	push	cs
	call	pass_on
	cmp	ax,#HUGE_CLUSTER_SECTORS
	jne	answered
/* A command interpreter is known by being its own parent. */
	push	ds
	push	bx
	mov	ah,#GET_PSP
	int	DOS_VECTOR
	mov	ds,bx
	cmp	bx,[PSP_PARENT_AT]
	pop	bx
	pop	ds
	mov	ax,#HUGE_CLUSTER_SECTORS
	jne	answered
	shl	bx,#1
	sbb	ax,ax
	or	bx,ax
	shl	dx,#1
	sbb	ax,ax
	or	dx,ax
	mov	ax,#HUGE_CLUSTER_SECTORS/2
answered:
	iret
export _space_handler_end
_space_handler_end:

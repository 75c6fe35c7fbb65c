/* The end of the resident code. What follows is discarded, and its memory holds data instead. */
#include "dosclient/programs/dockfs/resident.h"

#define SET_MULTIPLEX_HANDLER 0x2500+MULTIPLEX
#define STAY_RESIDENT         0x3100

	.text
	.even
export _resident_end
_resident_end:

/* The state's new place may lie over any of the set-up code, but for its first STATE_AT bytes. */
export _install
_install:
	mov	es,[_data_segment]
	/* An emulator counts a page as code until all that once ran there has been written over. */
	xor	si,si
	xor	di,di
	mov	cx,#EMULATOR_PAGE/2
	push	es
	pop	ds
	rep
	movsw
	push	cs
	pop	ds
	mov	si,#STATE_AT
	mov	di,si
	mov	cx,#SIZE(state)
	rep
	movsb
	mov	dx,#_multiplex_handler
	mov	ax,#SET_MULTIPLEX_HANDLER
	int	0x21
	pop	dx
	pop	dx
	mov	ax,#STAY_RESIDENT
	int	0x21

export _start
_start:

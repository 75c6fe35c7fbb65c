/* INT 17h, through which word processors print. Keeps every register but AH. */
#include "dosclient/api.h"
#include "protocol/print.h"

#define BIOS_BUSY 0x11 /* selected, but timed out */

	.text
export _printer_entry
_printer_entry:
	cmp	dx,#PRINT_PORTS
	jae	real_port
	push	cx
	mov	cl,dl
	seg	cs
	mov	ch,[_driver+DRIVER_CAPTURED_AT]
	shr	ch,cl
	shr	ch,#1
	pop	cx
	jc	captured
real_port:
	.byte	0xEA /* jmp far */
export _old_printer
_old_printer:
	.word	0,0
captured:
	push	bp
	push	ax
	mov	bp,#_print_call
	call	run_inside
	jnc	answered
	mov	ah,#BIOS_BUSY
answered:
	mov	bp,sp
	mov	1[bp],ah
	pop	ax
	pop	bp
	iret

export _bios_printer
_bios_printer:
	mov	bx,sp
	mov	ax,2[bx]
	mov	dx,4[bx]
	int	0x17
	ret

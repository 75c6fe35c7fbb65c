/* INT 17h, through which word processors print. It keeps every register but AH. */
#include "dosclient/api.h"
#include "protocol/device.h"
#include "protocol/print.h"

#define BIOS_BUSY 0x11 /* selected, but timed out */

	.text
export _printer_entry
_printer_entry:
	call	is_captured
	jc	captured
	.byte	0xEA /* jmp far */
export _old_printer
_old_printer:
	.word	0,0
captured:
	push	bp
	push	ax
	mov	bp,#serve
	call	run_inside
	jnc	answered
	mov	al,#BIOS_BUSY
answered:
	mov	bp,sp
	mov	1[bp],al
	pop	ax
	pop	bp
	iret
serve:
	mov	[_device_unit],dx
	br	_print_call

/* Carry if port DX is. */
is_captured:
	cmp	dx,#PRINT_PORTS
	jnc	tested
	push	cx
	mov	cl,dl
	inc	cx
	seg	cs
	mov	ch,[_driver+DRIVER_CAPTURED_AT]
	shr	ch,cl
	pop	cx
tested:
	ret

/* The rest is for C, as in print.h. */
export _printer
_printer:
	call	load_arguments
export printer_ax
printer_ax:
	mov	dx,[_device_unit]
	call	is_captured
	jnc	real_port
	push	ax
	call	_print_call
	pop	cx
	ret
real_port:
	int	0x17
	mov	al,ah
	ret

export _next_byte
_next_byte:
	mov	bx,#_header+HEADER_BUFFER_AT
	push	ds
	push	bx
	lds	bx,[bx]
	mov	al,[bx]
	pop	bx
	pop	ds
	inc	word ptr [bx]
	jnz	stepped
	add	byte ptr 3[bx],#0x10
stepped:
	xor	ah,ah
	ret

/* trailer_serve() stands in for disk_serve(), and reads ahead without any memory of its own.
 *
 * The server may put the next sector behind the data of a reply's last packet; protocol/disk.h has
 * the format. It stays in the link's buffer until another frame comes or goes. If DOS asks for just
 * that sector meanwhile, it is copied from there, and no request is made. */
#include "dosclient/core/disk.h"
#include "dosclient/links/net/link.h"

#define BUFFER _header+AT(dos_request, fields.transfer.buffer)

	.text
export _trailer_serve
_trailer_serve:
	test	byte ptr [_incoming+AT(reply_packet, kind)],#PACKET_TRAILER
	jz	forward
	mov	si,[_behind_data]
	test	si,si
	jz	forward
	xor	bx,bx
	mov	cx,#TRAILER_CONDITIONS
each_condition:
	lodsw
	add	bx,ax
	xchg	ax,di
	lodsw
	add	bx,ax
	cmp	ax,_header[di]
	jne	forward
	loop	each_condition
	lodsw
	add	bx,ax

	mov	ch,#SECTOR_SIZE/256
	mov	ax,[BUFFER]
	add	ax,cx
	jc	forward /* it would pass the end of its segment */
	les	di,[BUFFER]
	call	sum_copy
	push	cs
	pop	es
	inc	bx
	jnz	forward
	cmp	bx,[_behind_data] /* a frame has arrived during the copy */
	je	forward
	call	_note_disk_use
	mov	ax,#STATUS_DONE
	ret
forward:
	br	_disk_serve

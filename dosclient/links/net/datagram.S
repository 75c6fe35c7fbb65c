/* Packets in and out of UDP frames. Every frame runs through this, and an arriving one does so in
 * the packet driver's interrupt. link.h says where frames land. */
#include "dosclient/links/net/link.h"

#define FRAME(field)    AT(dock_frame, field)
#define TEMPLATE(field) _net+AT(net, frame.field)
#define OUTGOING(field) _driver+AT(driver, packet.field)
#define INCOMING(field) _incoming+AT(reply_packet, field)
#define TAG_SIZE        _driver+AT(driver, tag_size)
#define VIDEO_SEGMENT   0xA000 /* what is written there may not read back */

	.text
/* link_send of transport/link.h. The frame is the template, the packet's header, and its data. */
send_frame:
	push	si
	push	di
	mov	dx,[TAG_SIZE]
	add	dx,#REQUEST_HEADER_SIZE
	mov	ax,[OUTGOING(length)]
	add	ax,dx
	add	ax,#SIZE(dock_frame)-SIZE(ether_header)
	mov	di,[_large_frame]
	cmp	ax,#SMALL_FRAME-SIZE(ether_header)
	ja	buffer_chosen
	sub	di,#SMALL_FRAME
buffer_chosen:
	mov	[_sending],di

	mov	bx,ax
	sub	ax,#SIZE(ip_header)
	xchg	al,ah
	mov	[TEMPLATE(headers.udp.length)],ax
	xchg	ax,bx
	xchg	al,ah
	mov	[TEMPLATE(headers.ip.length)],ax
	add	ax,[_net+AT(net, ip_sum)]
	adc	ax,#0
	not	ax
	mov	[TEMPLATE(headers.ip.sum)],ax

	mov	si,#TEMPLATE(headers)
	mov	cx,#SIZE(dock_frame)/2
	rep
	movsw
	call	sum_envelope
	mov	si,#OUTGOING(kind)
	mov	cx,dx
	call	sum_copy
	mov	cx,[OUTGOING(length)]
	lds	si,[_outgoing]
	call	sum_copy
	push	cs
	pop	ds

	mov	si,[_sending]
	not	bx
	mov	FRAME(envelope.sum)[si],bx
	sub	di,si
	mov	bx,di
	xchg	ax,si
	pop	di
	pop	si
	br	packet_send_ax

/* BX becomes the sum of the envelope that ends at SI. */
sum_envelope:
	mov	bx,-8[si]
	add	bx,-6[si]
	adc	bx,-4[si]
	adc	bx,-2[si]
	adc	bx,#0
	ret

/* A frame of CX bytes is at DS:SI, in one of the driver's buffers, and ES is DS. Returns carry if it
 * is not the server's, and so is for other programs too. Keeps DS, ES and BP.
 *
 * The data is in place before its sum is known, which burst.c allows for. It does not allow for a
 * damaged gap, but nothing is packed on this link. A frame that is cut short fails the sum, and
 * one that is longer than its packet may have a trailer. */
export take_frame
take_frame:
	cmp	word ptr FRAME(headers.ether.type)[si],#TYPE_IP
	jne	not_the_servers
	cmp	byte ptr FRAME(headers.ip.protocol)[si],#IP_UDP
	jne	not_the_servers
	mov	ax,FRAME(headers.udp.to)[si]
	cmp	ax,[_net+AT(net, peer.to_port)]
	je	check_ends
not_the_servers:
	call	neighbours_hear
	stc
	ret
check_ends:
	cmp	byte ptr [_turn],#SERVERS_TURN
	jne	dropped
	add	si,#FRAME(headers.ip.ends)
	mov	di,#_net+AT(net, peer)
	mov	cx,#SIZE(server_ends)/2
	repe
	cmpsw
	jne	dropped

	mov	[_foreseen_size],cx
	add	si,#SIZE(dock_frame)-FRAME(headers.udp.length)
	call	sum_envelope
	push	-SIZE(dword)[si]
	push	2-SIZE(dword)[si]
	mov	di,#_incoming
	mov	cx,[TAG_SIZE]
	add	cx,#REPLY_HEADER_SIZE
	call	sum_copy
	push	bx
	call	_burst_place
	pop	bx
	xor	ax,#PLACE_LAND
	or	ax,[INCOMING(head.gap)]
	jnz	landed
	mov	cx,[INCOMING(length)]
	les	di,[_landing]
	call	[_land_data]
	mov	[_behind_data],si
	push	cs
	pop	es
	inc	bx
landed:
	pop	dx
	pop	ax
	jnz	dropped
	mov	[TEMPLATE(envelope.cookie.low)],ax
	mov	[TEMPLATE(envelope.cookie.high)],dx
	j	take_packet
dropped:
	inc	word ptr [_driver+AT(driver, drops)]
	clc
	ret

/* The same for a frame at `foreseen_at`, with ES as this segment. With carry it was something else,
 * which has been moved to the large buffer, at DS:SI. Leaves DS and ES as this segment. */
export take_foreseen
take_foreseen:
	push	cx
	push	si
	add	si,#SIZE(dock_frame)
	push	si
	lodsw
	xchg	ax,dx
	mov	di,#INCOMING(fragment)
	mov	cx,#(REPLY_HEADER_SIZE-AT(reply_packet, fragment))/2
	repe
	cmpsw
	pop	si
	jne	judged
	seg	cs
	mov	ax,[INCOMING(kind)]
	xor	ax,dx
	and	ax,#0xFFFF-PACKET_TURN
	jnz	judged
	call	sum_envelope
	seg	cs
	mov	cx,[_foreseen_size]
	sub	cx,#SIZE(dock_frame)
	call	sum_only
	inc	bx
judged:
	pop	bx
	pop	cx
	pushf
	jz	put_back
	push	cs
	pop	es
	seg	cs
	mov	ax,[_large_frame]
	call	copy_ax
put_back:
	push	cs
	pop	ds
	les	di,[foreseen_at]
	add	di,[_foreseen_size]
	mov	si,#overwritten
	movsw
	movsw
	movsw
	push	cs
	pop	es
	popf
	jz	as_foreseen
	mov	si,[_large_frame]
	stc
	ret
as_foreseen:
	mov	[INCOMING(kind)],dl

/* A sound packet is in `incoming`, and its data at `landing`. If it is the lowest fragment so far,
 * and has two slots below it, both are made ready for the next. */
take_packet:
	mov	byte ptr [_has_heard],#1
	call	_burst_take
	and	word ptr [_foreseen_size],#0
	mov	ax,[INCOMING(kind)]
	and	al,#PACKET_KIND_MASK
	cmp	al,#PACKET_RESIZE
	je	resize
	cmp	al,#PACKET_REPLY
	jne	taken
	cmp	ah,[_lowest_arrived]
	jae	taken
	mov	[_lowest_arrived],ah
	cmp	ah,#2
	jb	taken
	cmp	word ptr [_landing+2],#VIDEO_SEGMENT
	jae	taken
	/* Behind the frame a packet driver may write FRAME_EXCESS bytes, and two more if it copies
	 * double words. Those must belong to the fragment that has just arrived, and are saved. */
	cmp	word ptr [INCOMING(length)],#FRAME_EXCESS+2
	jb	taken
	dec	byte ptr [INCOMING(index)]
	lds	si,[_landing]
	mov	bx,si
	mov	di,#overwritten
	movsw
	movsw
	movsw
	mov	dx,ds
	push	cs
	pop	ds
	mov	ax,[_fragment_bytes]
	mov	[INCOMING(length)],ax
	sub	[_landing],ax
	add	ax,[TAG_SIZE]
	add	ax,#SIZE(dock_frame)+REPLY_HEADER_SIZE
	mov	[_foreseen_size],ax
	sub	bx,ax
	mov	[foreseen_at],bx
	mov	[foreseen_at+2],dx
taken:
	clc
	ret

/* The large buffer has room for no more than the PC's pace says. */
resize:
	cmp	ah,#FRAGMENT_NARROW/FRAGMENT_UNIT
	jb	taken
	cmp	ah,[OUTGOING(pace)]
	ja	taken
	mov	[OUTGOING(fragment)],ah
	call	_burst_forget
	j	taken

	.data
export _link_send
_link_send:	.word	send_frame
export _land_data
_land_data:	.word	sum_copy
export _foreseen_size
_foreseen_size:	.word	0
export foreseen_at
foreseen_at:	.word	0,0
overwritten:	.word	0,0,0
export _behind_data
_behind_data:	.word	0
export _has_heard
_has_heard:	.byte	0
export _lowest_arrived
_lowest_arrived:	.byte	NONE_ARRIVED

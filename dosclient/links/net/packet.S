/* Both sides of the packet driver's interface.
 *
 * A packet driver gives each packet type to one program, and this driver holds IP and ARP. So a
 * shim stands in front of it: a guest that asks for those types, or for all, is given our handles,
 * and the receiver passes on every frame that is not the server's.
 *
 * `busy` is raised while a guest is in the packet driver or the receiver runs, since a packet
 * driver cannot be entered twice and the timer tick might send. Some packet drivers make their
 * receive calls with interrupts on, so `skip_tick` is set from the first call to the second. */
#include "dosclient/links/net/link.h"

#define IP_CLAIM  _net+AT(net, ip)
#define ARP_CLAIM _net+AT(net, arp)
#define GUEST_SEGMENT AT(claim, guest.segment)

	.text
export _packet_shim
_packet_shim:
	j	shim
	nop
	.ascii	"PKT DRVR"
	.byte	0
shim:
	seg	cs
	cmp	byte ptr [_driver+AT(driver, online)],#0
	je	pass
	cmp	ax,#PACKET_DRIVER_ACCESS*256+CLASS_ETHERNET
	je	access
	cmp	ah,#PACKET_DRIVER_RELEASE
	je	release
pass:
	call	_critical_begin
	seg	cs
	inc	byte ptr [_busy]
	call	packet_driver
	seg	cs
	dec	byte ptr [_busy]
	pushf
	call	_critical_end
	popf
return_carry:
	push	bp
	mov	bp,sp
	rcr	byte ptr 6[bp],#1
	rol	byte ptr 6[bp],#1
	pop	bp
	iret

release:
	seg	cs
	cmp	bx,[IP_CLAIM+AT(claim, ours)]
	je	release_ours
	seg	cs
	cmp	bx,[ARP_CLAIM+AT(claim, ours)]
	jne	pass
release_ours:
	push	si
	mov	si,#IP_CLAIM
	call	release_claim
	mov	si,#ARP_CLAIM
	call	release_claim
	pop	si
	clc
	j	return_carry
release_claim:
	seg	cs
	cmp	bx,AT(claim, given)[si]
	jne	released
	seg	cs
	and	word ptr GUEST_SEGMENT[si],#0
released:
	ret

/* DS:SI is the type and CX its length; ES:DI is the guest's receiver. */
access:
	jcxz	access_ip
	cmp	word ptr [si],#TYPE_IP
	je	access_ip
	cmp	word ptr [si],#TYPE_ARP
	jne	pass
	push	bx
	mov	bx,#ARP_CLAIM
	j	access_first
access_ip:
	push	bx
	mov	bx,#IP_CLAIM
access_first:
	seg	cs
	mov	ax,AT(claim, ours)[bx]
	call	lend
	jc	accessed
	test	cx,cx
	jnz	accessed
	mov	bx,#ARP_CLAIM
	call	lend
	clc
accessed:
	pop	bx
	j	return_carry
lend:
	seg	cs
	cmp	word ptr GUEST_SEGMENT[bx],#0
	jne	in_use
	seg	cs
	mov	[bx],di
	seg	cs
	mov	GUEST_SEGMENT[bx],es
	seg	cs
	mov	AT(claim, given)[bx],ax
	ret
in_use:
	mov	dh,#TYPE_IN_USE
	stc
	ret

packet_driver:
	pushf
	cli
	seg	cs
	calli	[_net+AT(net, packet_driver)]
	ret

/* The tick is left out if it has interrupted the card's handler, which may have ended its interrupt
 * early: it has masked that interrupt, or it is between its two calls for a frame. */
export _packet_guard_tick
_packet_guard_tick:
	in	al,SECOND_PIC_MASK
	mov	ah,al
	in	al,PIC_MASK
	and	ax,[_driver+AT(driver, card_irqs)]
	or	al,ah
	mov	ah,#0
	xchg	ah,[skip_tick]
	test	ax,ax
	jz	card_is_idle
	ret
card_is_idle:
	jmp	[_packet_guarded]

/* Send the BX bytes at AX, and free the buffer in `sending`.
 * Interrupts stay off until the buffer is free again, since the answer may be there already. */
export packet_send_ax
packet_send_ax:
	push	bp
	push	si
	push	di
	xchg	ax,si
	mov	cx,bx
	mov	ah,#PACKET_DRIVER_SEND
	cli
	cmp	word ptr [_net+AT(net, renew_every)],#ADDRESS_LOST
	je	sent
	call	packet_driver
sent:
	push	cs
	pop	ds
	push	cs
	pop	es
	cld
	xor	ax,ax
	mov	[_sending],ax
	mov	[_behind_data],ax
	sti
	pop	di
	pop	si
	pop	bp
	ret

/* With AX 0 the packet driver asks for a buffer of CX bytes in ES:DI. With AX 1 the frame is at
 * DS:SI. BX is the handle. Runs on the packet driver's stack, and keeps all other registers. */
export _packet_receiver
_packet_receiver:
	test	ax,ax
	jnz	arrived
	push	ds
	push	cs
	pop	ds
	push	cs
	pop	es
	mov	byte ptr [skip_tick],#1
	mov	[_behind_data],ax
	mov	[is_foreseen],al
	mov	di,cx
	sub	di,[_foreseen_size]
	cmp	di,#FRAME_EXCESS
	mov	di,[_large_frame]
	ja	try_large
	cmp	al,[_turn]
	jne	try_large
	inc	byte ptr [is_foreseen]
	les	di,[foreseen_at]
	pop	ds
	retf
try_large:
	cmp	di,[_sending]
	je	try_small
	cmp	cx,[_net+AT(net, frame_room)]
	jbe	sized
try_small:
	sub	di,#SMALL_FRAME
	cmp	cx,#SMALL_FRAME
sized:
	pop	ds
	jbe	buffer_given
	call	guest
buffer_given:
	retf

arrived:
	seg	cs
	inc	byte ptr [_busy]
	push	ax
	push	dx
	push	si
	push	di
	push	ds
	push	es
	push	cs
	pop	es
	cld
	seg	cs
	cmp	byte ptr [is_foreseen],#0
	je	unforeseen
	push	bx
	push	cx
	call	take_foreseen
	pop	cx
	pop	bx
	jnc	handled
unforeseen:
	mov	dx,ds
	mov	di,cs
	cmp	dx,di
	jne	tell_guest
	push	bx
	push	cx
	push	si
	call	take_frame
	pop	si
	pop	cx
	pop	bx
	jnc	handled
	xor	ax,ax
	call	guest
	mov	ax,es
	or	ax,di
	jz	handled
	push	di
	push	cx
	cld
	rep
	movsb
	pop	cx
	pop	si
	push	es
	pop	ds
tell_guest:
	mov	ax,#1
	call	guest
handled:
	push	cs
	pop	ds
	mov	byte ptr [skip_tick],#0
	dec	byte ptr [_busy]
	pop	es
	pop	ds
	pop	di
	pop	si
	pop	dx
	pop	ax
	retf

/* Make the same call to the guest of handle BX. Without one, ES:DI is 0. */
guest:
	push	bx
	push	cx
	push	si
	push	bp
	push	ds
	mov	di,#IP_CLAIM
	seg	cs
	cmp	bx,AT(claim, ours)[di]
	je	claim_found
	mov	di,#ARP_CLAIM
claim_found:
	seg	cs
	cmp	word ptr GUEST_SEGMENT[di],#0
	je	no_guest
	seg	cs
	mov	bx,AT(claim, given)[di]
	seg	cs
	calli	[di]
	j	guest_done
no_guest:
	xor	di,di
	mov	es,di
guest_done:
	pop	ds
	pop	bp
	pop	si
	pop	cx
	pop	bx
	ret

	.data
export _packet_guarded
_packet_guarded:	.word	0
skip_tick:	.byte	0
is_foreseen:	.byte	0 /* 1 if the frame that is arriving was given `foreseen_at` */
export _sending
_sending:	.word	0
export _large_frame
_large_frame:	.word	0

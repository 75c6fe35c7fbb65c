/* True on a 386 or later. Of the flags, an 8086 cannot clear bit 15, nor a 286 set bit 14. */
	.text
export _processor_is_386
_processor_is_386:
	pushf
	pushf
	pop	ax
	and	ah,#0x7F
	or	ah,#0x40
	push	ax
	popf
	pushf
	pop	ax
	popf
	and	ax,#0xC000
	sub	ax,#0x4000
	cmp	ax,#1
	sbb	ax,ax
	ret

/* These three need ES to equal DS, as bcc's own code does. SI and DI wait in BX and AX. */
	.text
export _copy
_copy:
	call	load_arguments
export copy_ax
copy_ax:
	xchg	ax,di
	xchg	bx,si
	rep
	movsb
	xchg	ax,di
	xchg	bx,si
	ret

export _same
_same:
	call	load_arguments
export same_ax
same_ax:
	xchg	ax,di
	xchg	bx,si
	cmp	ax,ax
	repe
	cmpsb
	xchg	ax,di
	xchg	bx,si
	mov	ax,#0
	jne	differs
	inc	ax
differs:
	ret

export _clear
_clear:
	call	load_arguments
export clear_ax
clear_ax:
	xchg	ax,di
	xchg	ax,bx
	xchg	ax,cx
	mov	al,#0
	rep
	stosb
	mov	di,bx
	ret

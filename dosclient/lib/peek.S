	.text
export _peek
_peek:
	call	load_arguments
export peek_ax
peek_ax:
	push	ds
	mov	ds,ax
	mov	ax,[bx]
	pop	ds
	ret

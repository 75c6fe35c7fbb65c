	.text
export _peek
_peek:
	pop	cx
	pop	ax
	pop	bx
	push	bx
	push	ax
	push	ds
	mov	ds,ax
	mov	ax,[bx]
	pop	ds
	jmp	cx

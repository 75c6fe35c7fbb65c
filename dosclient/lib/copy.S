/* These three need ES to equal DS, as bcc's own code does. */
	.text
export _copy
_copy:
	call	arguments
	rep
	movsb
	j	done

export _same
_same:
	call	arguments
	xor	ax,ax
	repe
	cmpsb
	jne	done
	inc	ax
	j	done

export _clear
_clear:
	call	arguments
	mov	cx,si
	xor	ax,ax
	rep
	stosb
done:
	mov	si,dx
	mov	di,bx
	ret

/* The caller's three arguments to DI, SI and CX; its SI and DI to DX and BX. */
arguments:
	push	bp
	mov	bp,sp
	mov	dx,si
	mov	bx,di
	mov	di,6[bp]
	mov	si,8[bp]
	mov	cx,10[bp]
	pop	bp
	ret

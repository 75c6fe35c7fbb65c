/* The copy loop of the data path, as in net.h. Keeps SI, DI, BP, DS and ES.
 *
 * It also runs inside the packet driver's interrupt, on a stack that is not in this segment. The
 * carry lives through the whole loop: LODSW, STOSW and LOOP leave it alone. */
#define UNROLLED 16
#define STEP     4 /* bytes of code for each word */

	.text
export _sum_in
_sum_in:
	call	arguments
	les	di,[di]
	j	copy_words

export _sum_out
_sum_out:
	call	arguments
	lds	si,[si]
	j	copy_words

export _sum_copy
_sum_copy:
	call	arguments
copy_words:
	shr	cx,#1
	pushf
	mov	ax,cx
	and	ax,#UNROLLED-1
	shl	ax,#1
	shl	ax,#1
	mov	dx,#round_end
	sub	dx,ax
	shr	cx,#1
	shr	cx,#1
	shr	cx,#1
	shr	cx,#1
	inc	cx
	clc
	jmp	dx
macro one_word
	lodsw
	stosw
	adc	bx,ax
mend
macro four_words
	one_word
	one_word
	one_word
	one_word
mend
round:
	four_words
	four_words
	four_words
	four_words
round_end:
	loop	round
	adc	bx,cx
	adc	bx,cx
	popf
	jnc	copied
	xchg	ax,cx
	lodsb
	stosb
	add	bx,ax
	adc	bx,#0
copied:
	push	cs
	pop	ds
	push	cs
	pop	es
	mov	[_sum],bx
	pop	di
	pop	si
	pop	bp
	ret

arguments:
	pop	ax
	push	bp
	mov	bp,sp
	push	si
	push	di
	mov	di,4[bp]
	mov	si,6[bp]
	mov	cx,8[bp]
	mov	bx,[_sum]
	jmp	ax

export _sum
_sum:	.word	0

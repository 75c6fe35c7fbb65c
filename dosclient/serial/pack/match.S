/* pack_match(), as in pack.h: the encoder's inner loop, over far data. Keeps SI, DI, BP, DS, ES.
 *
 * The table holds the last offset at which each hash of four bytes was seen. It is never cleared:
 * an entry counts only if it lies in the message, before here, and its bytes are the same. The
 * places inside a match are entered too, which costs little beside the line's time. */
#include "dosclient/serial/pack/pack.h"

#define MIX_FIRST  0x9E37
#define MIX_SECOND 0x79B1

	.text
export _pack_match
_pack_match:
	push	bp
	mov	bp,sp
	push	si
	push	di
	mov	si,[_pack_at]
	mov	ds,[_outgoing+2]
search:
	xor	ax,ax
	cmp	si,4[bp]
	ja	done
	call	remember
	cmp	di,si
	jae	next
	seg	cs
	cmp	di,[_message]
	jb	next
	mov	ax,[si]
	cmp	ax,[di]
	jne	next
	mov	ax,2[si]
	cmp	ax,2[di]
	je	found
next:
	inc	si
	j	search

/* The match may begin earlier, among the literals. */
found:
	seg	cs
	cmp	si,[_pack_at]
	je	measure
	seg	cs
	cmp	di,[_message]
	je	measure
	mov	al,-1[si]
	cmp	al,-1[di]
	jne	measure
	dec	si
	dec	di
	j	found
measure:
	seg	cs
	mov	[_pack_at],si
	seg	cs
	mov	[_pack_from],di
	push	ds
	pop	es
	push	si
	mov	cx,6[bp]
	sub	cx,si
	repe
	cmpsb
	je	measured
	dec	si
measured:
	mov	cx,si
	pop	si
	sub	cx,si
	push	cx
	dec	cx
inside:
	inc	si
	call	remember
	loop	inside
	pop	ax
done:
	push	cs
	pop	ds
	push	cs
	pop	es
	pop	di
	pop	si
	pop	bp
	ret

/* Enter SI in the table, and give the entry before it in DI. */
remember:
	mov	ax,#MIX_FIRST
	mul	word ptr [si]
	xor	ax,dx
	add	ax,2[si]
	mov	dx,#MIX_SECOND
	mul	dx
	mov	bl,ah
	mov	bh,dl
	and	bx,#PACK_TABLE_SIZE-2
	seg	cs
	add	bx,[_pack_table]
	mov	di,si
	seg	cs
	xchg	di,[bx]
	ret

export _pack_table
_pack_table:	.word	0
export _pack_at
_pack_at:	.word	0
export _pack_from
_pack_from:	.word	0

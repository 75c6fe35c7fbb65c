/* As in fragments.h. Each function keeps SI, DI, BP, DS and ES. */
#include "dosclient/core/transport/fragments.h"

	.text
/* Also sets carry if the place is beyond any message. An 8088 is slow to multiply, and most
 * messages have only the first fragment. */
export _fragment_at
_fragment_at:
	call	load_arguments
export fragment_at_ax
fragment_at_ax:
	test	ax,ax
	jz	sized
	mul	word ptr [_fragment_bytes]
	ret

export _fragment_size
_fragment_size:
	call	load_arguments
export fragment_size_ax
fragment_size_ax:
	xchg	ax,bx
	call	fragment_at_ax
	jc	beyond
	sub	bx,ax
	ja	inside
	or	ax,bx
	jz	sized
beyond:
	mov	ax,#NO_FRAGMENT
sized:
	ret
inside:
	mov	ax,[_fragment_bytes]
	cmp	ax,bx
	jb	sized
	xchg	ax,bx
	ret

export _bitmap_has
_bitmap_has:
	call	load_arguments
export bitmap_has_ax
bitmap_has_ax:
	call	find_bit
	and	al,[bx]
	ret

export _bitmap_add
_bitmap_add:
	call	load_arguments
export bitmap_add_ax
bitmap_add_ax:
	call	find_bit
	or	[bx],al
	ret

/* From a bitmap in AX and an index in BX, to the address of a byte in BX and a mask in AX. */
find_bit:
	mov	cl,bl
	and	cl,#7
	shr	bx,#1
	shr	bx,#1
	shr	bx,#1
	add	bx,ax
	mov	ax,#1
	shl	al,cl
	ret

	.data
export _fragment_bytes
_fragment_bytes:	.word	0

/* As in fastopen.h. Both entries keep what the code behind them keeps. */
#include "dosclient/modules/fastopen/fastopen.h"

#define JUMP_FAR     0xEA
#define SET_FASTOPEN 0x122A /* of INT 2Fh: its address is DS:SI; with SI FFFFh, this only asks */
#define LOOK_UP      1      /* FASTOPEN's function in AL, for the path at DS:SI */

	.text
export _fastopen_multiplex
_fastopen_multiplex:
	cmp	ax,#SET_FASTOPEN
	jne	pass_on
	cmp	si,#-1
	jne	stand_in
pass_on:
	.byte	JUMP_FAR
export _fastopen_old_multiplex
_fastopen_old_multiplex:
	.word	0,0
stand_in:
	push	ds
	push	si
	push	cs
	pop	ds
	mov	si,[_fastopen_stand_in]
	pushf
	push	cs
	call	pass_on
	pop	si
	pop	ds
	jc	refused
	seg	cs
	mov	[fastopen],si
	seg	cs
	mov	[fastopen+2],ds
refused:
	retf	2

export _fastopen_filter
_fastopen_filter:
	cmp	al,#LOOK_UP
	jne	to_fastopen
	push	dx
	mov	dl,[si]
	sub	dl,#0x41 /* A */
	seg	cs
	sub	dl,[_driver+AT(driver, first_drive)]
	seg	cs
	cmp	dl,[_driver+AT(driver, drives)]
	pop	dx
	jc	not_cached
to_fastopen:
	.byte	JUMP_FAR
fastopen:
	.word	0,0
not_cached:
	sbb	ax,ax
	retf

	.data
export _fastopen_stand_in
_fastopen_stand_in:	.word	_fastopen_filter

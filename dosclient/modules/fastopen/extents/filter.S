/* As in extents.h. AL is the function and DL the drive. Keeps all registers but a search's DI.
 *
 * Only a search may fail: DOS takes the carry of another call for that of its own work, and would
 * report a full disk with clusters already taken. */
#include "dosclient/modules/fastopen/extents/extents.h"

#define FIRST_FUNCTION 11
#define SEARCH         14
#define NO_SUCH_DRIVE  1 /* in DI. DOS takes any other value for a cluster from which to go on */

	.text
export _extents_filter
_extents_filter:
	cmp	al,#FIRST_FUNCTION
	jb	pass_on
	push	dx
	seg	cs
	sub	dl,[_driver+AT(driver, first_drive)]
	seg	cs
	cmp	dl,[_driver+AT(driver, drives)]
	pop	dx
	jc	ours
pass_on:
	br	_fastopen_filter
ours:
	cmp	al,#SEARCH
	clc
	jne	answered
	mov	di,#NO_SUCH_DRIVE
	stc
answered:
	retf

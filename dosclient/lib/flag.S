	.text
export _interrupts_off
_interrupts_off:
	cli
	ret

export _interrupts_on
_interrupts_on:
	sti
	ret

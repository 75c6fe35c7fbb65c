! The code of the emulated PC's BIOS, at F000:0400. Below it lie 256 stubs of four bytes, one for
! each vector, that trap to Python. machine.py has the same offsets.

TRAP      = $FE
TICKS     = $46C
MIDNIGHT  = $470
NEXT_CALL = $F0         ! the packet driver's own services
COPY_CALL = $F1
RECEIVER  = $4F0        ! where they leave the address to call

        .text
        .org    $00
timer:  sti
        push    ds
        push    ax
        push    dx
        xor     ax, ax
        mov     ds, ax
        add     word ptr [TICKS], #1
        adc     word ptr [TICKS+2], #0
        cmp     word ptr [TICKS+2], #$18
        jne     ticked
        cmp     word ptr [TICKS], #$B0
        jne     ticked
        mov     [TICKS], ax
        mov     [TICKS+2], ax
        mov     byte ptr [MIDNIGHT], #1
ticked: int     $1C
        cli
        mov     al, #$20
        out     $20, al
        pop     dx
        pop     ax
        pop     ds
        iret

        .org    $50
idle:   sti
        hlt
        jmp     idle

        .org    $58
back:   int     TRAP

        .org    $60
driver: jmp     near service
        .ascii  "PKT DRVR"
        .byte   0
service:
        sti
        int     TRAP
        iret

! The card's interrupt. Like the Crynwr drivers it calls the receiver twice for each frame, with
! interrupts off, and keeps every register itself.
        .org    $80
card:   push    ax
        push    bx
        push    cx
        push    dx
        push    si
        push    di
        push    bp
        push    ds
        push    es
next:   int     NEXT_CALL
        jcxz    drained
        push    cs
        call    upcall
        int     COPY_CALL
        jcxz    next
        push    cs
        call    upcall
        jmp     next
drained:
        mov     al, #$20
        out     $20, al
        pop     es
        pop     ds
        pop     bp
        pop     di
        pop     si
        pop     dx
        pop     cx
        pop     bx
        pop     ax
        iret

upcall: xor     bp, bp
        mov     es, bp
        cld
        seg     es
        jmpi    [RECEIVER]

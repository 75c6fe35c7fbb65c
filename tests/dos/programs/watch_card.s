! Stays resident in front of the packet driver at INT 60h, and counts the frames that are sent while
! that is between its two calls for a frame that has arrived.
!
! For frames of about MARKED bytes it makes that moment last until the next timer tick, with
! interrupts on. The counts are words at 0:4F0h, which the BIOS leaves to programs.
MARKED    = 384         ! and up to 15 more
SENT      = $4F0
INTRUDED  = $4F2
LINGERED  = $4F4
WERE_ON   = $4F6        ! marked frames for which the packet driver itself had interrupts on
TICKS     = $46C

        br      install
packet: j       serve
        nop
        .ascii  "PKT DRVR"
        .byte   0
serve:  cmp     ah, #2
        je      access
        cmp     ah, #4
        jne     pass
        push    ax
        push    ds
        xor     ax, ax
        mov     ds, ax
        inc     word ptr [SENT]
        seg     cs
        mov     al, [inside]
        add     [INTRUDED], ax
        pop     ds
        pop     ax
pass:   .byte   $EA
old:    .word   0, 0

access: push    es
        push    di
        seg     cs
        mov     [client], di
        seg     cs
        mov     [client+2], es
        push    cs
        pop     es
        mov     di, #upcall
        pushf
        push    cs
        call    pass
        pop     di
        pop     es
        retf    2

upcall: test    ax, ax
        jnz     plain
        push    cx
        and     cl, #$F0
        cmp     cx, #MARKED
        pop     cx
        je      marked
plain:  .byte   $EA
client: .word   0, 0

marked: pushf
        push    cs
        call    plain
        pop     ax
        push    ax
        push    ds
        push    bx
        xor     bx, bx
        mov     ds, bx
        pop     bx
        shr     ah, #1
        and     ah, #1
        add     [WERE_ON], ah
        adc     byte ptr [WERE_ON+1], #0
        cli
        seg     cs
        mov     byte ptr [inside], #1
        mov     ax, [TICKS]
linger: sti
        hlt
        cli
        cmp     ax, [TICKS]
        je      linger
        seg     cs
        mov     byte ptr [inside], #0
        inc     word ptr [LINGERED]
        pop     ds
        popf
        mov     ax, #0
        retf
inside: .byte   0

install:
        mov     ax, #$3560
        int     $21
        mov     [old], bx
        mov     [old+2], es
        mov     ax, #$2560
        mov     dx, #packet
        int     $21
        mov     ax, #$3100
        mov     dx, #$20
        int     $21

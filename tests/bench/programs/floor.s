! The floor: a program that does nothing but move FRAMES full frames through the packet driver at
! INT 60h, first in and then out. floor.py is the other end, and defines FRAMES, AHEAD and BATCH.
!
! A card loses what it has no room for, so frames come only on credit: AHEAD at first, and BATCH
! more for each BATCH that has arrived. The two times go to standard output as raw counts of the
! time stamp counter, before and after each direction.

FULL  = 1514
SHORT = 60

        mov     ax, #$0201
        mov     bx, #$FFFF
        xor     dl, dl
        mov     si, #type
        mov     cx, #2
        mov     di, #receiver
        int     $60
        jc      failed
        mov     [handle], ax

        call    note_time
        mov     al, #AHEAD
        xor     bp, bp
ask:    mov     [credit], al
        mov     cx, #SHORT
        call    send
        add     bp, #BATCH
spin:   cmp     [arrived], bp
        jb      spin
        mov     al, #BATCH
        cmp     bp, #FRAMES
        jb      ask

        call    note_time
        mov     byte ptr [credit], #0
        mov     bp, #FRAMES
more:   mov     cx, #FULL
        call    send
        dec     bp
        jnz     more
        call    note_time

        mov     ah, #3
        mov     bx, [handle]
        int     $60
        mov     ah, #$40
        mov     bx, #1
        mov     cx, #3*8
        mov     dx, #times
        int     $21
        mov     ax, #$4C00
        int     $21
failed: mov     ax, #$4C01
        int     $21

send:   mov     ah, #4
        mov     si, #frame
        int     $60
        jc      failed
        ret

note_time:
        mov     di, [next_time]
        .byte   $0F, $31        ! rdtsc
        .byte   $66, $AB        ! stosd
        .byte   $66, $92        ! xchg eax, edx
        .byte   $66, $AB        ! stosd
        mov     [next_time], di
        ret

receiver:
        test    ax, ax
        jnz     copied
        push    cs
        pop     es
        mov     di, #$8000
        retf
copied: seg     cs
        inc     word ptr [arrived]
        retf

handle: .word   0
arrived:
        .word   0
next_time:
        .word   times
times:  .blkb   3*8
frame:  .byte   $FF, $FF, $FF, $FF, $FF, $FF, 2, 0, 0, 0, 0, 1
type:   .byte   $88, $B5        ! set aside for local experiments
credit: .byte   0

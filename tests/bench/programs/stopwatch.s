! The inner loops of files.c.

        .text

! unsigned long stopwatch(void): the time stamp counter in units of 1,024. Under QEMU's -icount it
! counts the PC's own nanoseconds, and no driver can set it as one can the BIOS clock.
export _stopwatch
_stopwatch:
        .byte   $0F, $31                ! rdtsc
        .byte   $66, $0F, $AC, $D0, 10  ! shrd eax, edx, 10
        .byte   $66, $0F, $A4, $C2, 16  ! shld edx, eax, 16
        ret

! unsigned long digest(unsigned long so_far, char *data, unsigned words)
export _digest
_digest:
        push    bp
        mov     bp, sp
        push    si
        mov     bx, 4[bp]
        mov     dx, 6[bp]
        mov     si, 8[bp]
        mov     cx, 10[bp]
        cld
more:   lodsw
        add     bx, ax
        rol     dx, #1
        add     dx, bx
        loop    more
        mov     ax, bx
        pop     si
        pop     bp
        ret

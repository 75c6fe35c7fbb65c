! An option ROM that puts a PC's console on a UART which DOS does not know of. It takes none of
! DOS's memory, is there before CONFIG.SYS is read, and needs no CTTY, which differs by kernel.
!
! Out goes every character of INT 10h function 0Eh. In come keys, as character and scan code. A
! key is handed over only after several polls have found none, so that a program which flushes
! the keyboard before it asks cannot swallow the answer. The key FFFFh means: halt between polls
! until the next key, so that a PC at its prompt costs the host nothing.
!
! The ROM's variables are unused interrupt vectors. All registers are kept.

UART        = $2A0
UART_FIFO   = UART+2
UART_LINE   = UART+3
UART_STATUS = UART+5
OLD_VIDEO   = $B0
OLD_DISK    = $B1
OLD_KEYS    = $B2
POLLS       = $B3*4
DOZING      = POLLS+1
PATIENCE    = 4
KEYS_HEAD   = $41A
KEYS_TAIL   = $41C
MOTOR_COUNT = $440

        .text
        .byte   $55, $AA, 1
        push    ds
        push    ax
        push    bx
        push    dx
        push    si
        xor     ax, ax
        mov     ds, ax
        mov     [POLLS], ax
        mov     bx, #$10*4
        mov     si, #OLD_VIDEO*4
        mov     ax, #video
        call    hook
        mov     bx, #$13*4
        mov     si, #OLD_DISK*4
        mov     ax, #disk
        call    hook
        mov     bx, #$16*4
        mov     si, #OLD_KEYS*4
        mov     ax, #keys
        call    hook
        mov     dx, #UART_LINE
        mov     al, #3
        out     dx, al
        mov     dx, #UART_FIFO
        mov     al, #$C1
        out     dx, al
        pop     si
        pop     dx
        pop     bx
        pop     ax
        pop     ds
        retf

hook:   xchg    ax, [bx]
        mov     [si], ax
        mov     ax, cs
        xchg    ax, [bx+2]
        mov     [si+2], ax
        ret

video:  cmp     ah, #$0E
        jne     show
        push    dx
        push    ax
        push    ds
        xor     dx, dx
        mov     ds, dx
        mov     [POLLS], dl
        pop     ds
        mov     dx, #UART_STATUS
room:   in      al, dx
        test    al, #$20
        jz      room
        pop     ax
        mov     dx, #UART
        out     dx, al
        pop     dx
show:   int     OLD_VIDEO
        iret

! The floppy motor is left running: the BIOS waits a second for it at every start.
disk:   int     OLD_DISK
        push    ds
        push    ax
        mov     ax, #0
        mov     ds, ax
        mov     [MOTOR_COUNT], al
        pop     ax
        pop     ds
        sti
        retf    2

keys:   sti
        push    ds
        push    bx
        xor     bx, bx
        mov     ds, bx
        mov     bl, ah
        and     bl, #$EF
        cmp     bl, #1
        ja      pass
again:  call    key_waits
        jne     pass
        call    feed
        test    bl, bl
        jz      again
pass:   pop     bx
        pop     ds
        int     OLD_KEYS
        retf    2

key_waits:
        push    ax
        mov     ax, [KEYS_HEAD]
        cmp     ax, [KEYS_TAIL]
        pop     ax
        ret

feed:   cmp     byte ptr [POLLS], #PATIENCE
        jae     look
        inc     byte ptr [POLLS]
        ret
look:   push    ax
        push    cx
        push    dx
        mov     dx, #UART_STATUS
        in      al, dx
        test    al, #1
        jnz     take
        test    byte ptr [DOZING], #1
        jz      fed
        hlt
        jmp     fed
take:   call    receive
        mov     cl, al
        call    receive
        mov     ch, al
        mov     byte ptr [DOZING], #1
        cmp     cx, #$FFFF
        je      fed
        mov     word ptr [POLLS], #0
        mov     ah, #5
        int     OLD_KEYS
fed:    pop     dx
        pop     cx
        pop     ax
        ret

receive:
        mov     dx, #UART_STATUS
        in      al, dx
        test    al, #1
        jz      receive
        mov     dx, #UART
        in      al, dx
        ret

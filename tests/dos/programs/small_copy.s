! Copies its input to its output, 512 bytes at a time.
more:   mov     ah, #$3F
        xor     bx, bx
        mov     cx, #512
        mov     dx, #$1000
        int     $21
        mov     cx, ax
        jcxz    done
        mov     ah, #$40
        inc     bx
        int     $21
        j       more
done:   mov     ax, #$4C00
        int     $21

/* Shows DOS's date and time, in one form for every kernel. */
#include <bios.h>
#include <dos.h>
#include <stdio.h>

int main(void)
{
    union REGS date, time, again;
    do {
        date.h.ah = again.h.ah = 0x2A;
        time.h.ah = 0x2C;
        int86(0x21, &date, &date);
        int86(0x21, &time, &time);
        int86(0x21, &again, &again);
    } while (date.x.dx != again.x.dx);
    printf("%04d-%02d-%02d %02d:%02d:%02d.%02d0\n", date.x.cx, date.h.dh, date.h.dl, time.h.ch,
           time.h.cl, time.h.dh, time.h.dl);
    return 0;
}

/* BIOSPRN FILE prints on LPT1 through INT 17h, as a word processor does. */
#include <bios.h>
#include <dos.h>
#include <fcntl.h>
#include <unistd.h>

#define PRINT  0
#define STATUS 2
#define READY  0x90

static int call_printer(int function, int byte)
{
    union REGS cpu;
    cpu.h.ah = function;
    cpu.h.al = byte;
    cpu.x.dx = 0;
    int86(0x17, &cpu, &cpu);
    return cpu.h.ah;
}

int main(int count, char **words)
{
    char byte;
    int file = open(words[1], O_RDONLY);
    if (file < 0)
        return 1;
    while (read(file, &byte, 1) == 1)
        if (call_printer(STATUS, 0) != READY || call_printer(PRINT, byte) != READY)
            return 2;
    return 0;
}

/* DOS's file calls for test programs, and a critical error handler that answers Fail. */
#ifndef FILE_CALLS_H
#define FILE_CALLS_H

#include <dos.h>
#include <stdio.h>
#include <string.h>

static union REGS cpu;
static struct SREGS segments;
static unsigned si, di; /* for the next call */

/* INC WORD [CS:criticals]; MOV AL,3; IRET. Code and data share a segment. */
static unsigned char fail_handler[] = {0x2E, 0xFF, 0x06, 0, 0, 0xB0, 0x03, 0xCF};
static unsigned criticals;
#define ANSWER_AT 6

/* AX, or the error code negated. */
static int dos(unsigned ax, unsigned bx, unsigned cx, unsigned dx)
{
    segread(&segments);
    segments.es = segments.ds;
    cpu.x.ax = ax;
    cpu.x.bx = bx;
    cpu.x.cx = cx;
    cpu.x.dx = dx;
    cpu.x.si = si;
    cpu.x.di = di;
    int86x(0x21, &cpu, &cpu, &segments);
    return cpu.x.cflag ? -cpu.x.ax : cpu.x.ax;
}

static void fail_critical_errors(void)
{
    *(unsigned *)(fail_handler + 3) = (unsigned)&criticals;
    dos(0x2524, 0, 0, (unsigned)fail_handler);
}

#define CREATE(path, attributes) dos(0x3C00, 0, attributes, (unsigned)(path))
#define OPEN(path, mode)         dos(0x3D00 | (mode), 0, 0, (unsigned)(path))
#define CLOSE(file)              dos(0x3E00, file, 0, 0)
#define READ(file, bytes, size)  dos(0x3F00, file, size, (unsigned)(bytes))
#define WRITE(file, bytes, size) dos(0x4000, file, size, (unsigned)(bytes))
#define DELETE(path)             dos(0x4100, 0, 0, (unsigned)(path))
#define SEEK(file, from, to)     dos(0x4200 | (from), file, (to) < 0 ? -1 : 0, to)
#define CHMOD(path, attributes)  dos(0x4301, 0, attributes, (unsigned)(path))
#define RENAME(from, to)         (di = (unsigned)(to), dos(0x5600, 0, 0, (unsigned)(from)))
#define LOCK(file, at, size)     (si = 0, di = (size), dos(0x5C00, file, 0, at))
#define UNLOCK(file, at, size)   (si = 0, di = (size), dos(0x5C01, file, 0, at))

#endif

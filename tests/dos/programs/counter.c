/* COUNTER FILE: once the file's second word is not zero, add one to its first, 300 times, each
 * under a lock. Shows how often the lock was held by another. */
#include "file_calls.h"

#define TURNS     300
#define DENY_NONE 0x42

/* Until the next timer tick, so that waiting PCs leave the host's processors to the one at work. */
static void doze(void)
{
    asm("hlt");
}

int main(int count, char **words)
{
    int file = OPEN(words[1], DENY_NONE), turn;
    unsigned value = 0, waits = 0;

    for (; file >= 0 && !value; doze())
        if (SEEK(file, 0, 2) < 0 || READ(file, &value, 2) != 2)
            return 1;
    for (turn = 0; turn < TURNS; turn++) {
        while (LOCK(file, 0, 2) == -33)
            if (++waits % 4 == 0)
                doze();
        if (cpu.x.cflag || SEEK(file, 0, 0) < 0 || READ(file, &value, 2) != 2)
            return 2;
        value++;
        if (SEEK(file, 0, 0) < 0 || WRITE(file, &value, 2) != 2 || UNLOCK(file, 0, 2) < 0)
            return 3;
    }
    printf("waited %u times\n", waits);
    return CLOSE(file) < 0;
}

#include "server/await.h"

#include <time.h>

#include "server/store.h"
#include "storage/view.h"

#define WAIT_STEPS   150
#define WAIT_STEP_NS 20000000

enum error await_writer(const char *name)
{
    struct volume volume;

    for (int step = 0; step < WAIT_STEPS; step++) {
        if (volume_find(store_db(), name, &volume) != OK ||
            view_check_no_writer(store_db(), &volume) != ERROR_BUSY)
            break;
        enum error error = store_unlock();
        nanosleep(&(struct timespec){.tv_nsec = WAIT_STEP_NS}, NULL);
        store_lock();
        TRY(error);
    }
    return OK;
}

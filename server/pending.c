/* Lets the daemon link until server/images/ has this function. */
#include "server/images/fill.h"

__attribute__((weak)) enum error images_fill(struct operation_call *call, struct view *view)
{
    (void)call;
    (void)view;
    return fail(ERROR_UNSUPPORTED, "--from is not built yet");
}

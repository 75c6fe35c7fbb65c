#include "admin/web/metrics.h"

enum error metrics_serve(struct http *http)
{
    (void)http;
    return fail(ERROR_UNSUPPORTED, "no metrics yet");
}

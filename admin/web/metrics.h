/* GET /metrics, in Prometheus's text format. */
#ifndef ADMIN_WEB_METRICS_H
#define ADMIN_WEB_METRICS_H

#include "admin/web/http.h"

enum error metrics_serve(struct http *http);

#endif

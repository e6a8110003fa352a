/* The loop that serves every client, on one thread, until SIGINT, SIGTERM or SIGHUP. */
#ifndef APP_SERVE_SERVER_H
#define APP_SERVE_SERVER_H

#include "app/serve/export.h"

/* Listens on `path`, and says so on standard error. When it returns, every request that was taken
 * has finished and the socket is gone. False after an error. */
bool server_run(Export *export, const char *path, uint64_t stall_timeout_ns);

#endif

// Where the service is and how long to wait for it: from the environment, else from
// hermes_udf.conf beside the library, else the defaults. Fixed once the library is loaded.
#pragma once

#include "failure.h"

#include <sys/un.h>

struct settings {
    struct sockaddr_un address;
    int timeout_ms;
    bool valid;
    struct failure problem; // unless valid
};

const struct settings *settings(void);

// How a long native call on the main thread hears SIGINT and SIGTERM.
#pragma once

#include <cstdint>

// For a `Deadline`. It stays zero unless signals are being watched, and one has come.
const int32_t* signalFlag();

/* Communications I/O management. */
#include "emulator/machine/io.h"

void serve_line(Machine *m)
{
    Request request = current_request(m);
    Code code = open_or_close(m, &request);
    if (!code && request.code != IO_OPEN && request.code != IO_CLOSE)
        code = io_failure(m, CODE_LINE_FAILURE, "the station has no line to a host");
    io_complete(m, &request, code);
}

/* libFuzzer: any bytes as a file give a problem, or a one-line message. */
#include <sys/mman.h>
#include <unistd.h>

#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    int file = memfd_create("instance", 0);
    char path[40];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    CHECK(write(file, data, size) == (ssize_t)size);
    g2p_problem *problem = g2p_problem_new();
    int error = g2p_problem_read(problem, path);
    const char *message = g2p_problem_error(problem);
    CHECK(!error || (error == G2P_ERROR_INPUT && strstr(message, path) && !strchr(message, '\n')));
    /* A failed read leaves the problem empty, so it can be read into again. */
    CHECK(g2p_problem_read(problem, path) == (error ? error : G2P_ERROR_ARGUMENT));
    g2p_problem_free(problem);
    close(file);
    return 0;
}

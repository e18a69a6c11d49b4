/* Time and memory. */
#include <malloc.h>
#include <math.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

void time_both(Task task, double seconds[2]) {
    seconds[LIBTIFF] = seconds[FERROTIFF] = INFINITY;
    for (int round = 0; round < options.rounds; round++)
        for (int side = LIBTIFF; side <= FERROTIFF; side++) {
            if (task.prepare) task.prepare(task.data);
            double start = now();
            task.run(side, task.data);
            seconds[side] = fmin(seconds[side], now() - start);
        }
}

static double status_in_megabytes(const char *key) {
    char line[256];
    double kilobytes = NAN;
    FILE *status = fopen("/proc/self/status", "r");
    REQUIRE(status);
    while (fgets(line, sizeof line, status))
        if (!strncmp(line, key, strlen(key))) kilobytes = atof(line + strlen(key));
    fclose(status);
    return kilobytes * 1024 / 1e6;
}

/* A new process starts with its high-water mark at its present size. The figure includes the library's code and
 * whatever of the file it maps. */
double peak_memory(Task task, int side) {
    int channel[2];
    double megabytes;
    if (task.prepare) task.prepare(task.data);
    malloc_trim(0);
    fflush(stdout);
    REQUIRE(!pipe(channel));
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (!child) {
        double before = status_in_megabytes("VmRSS:");
        task.run(side, task.data);
        megabytes = status_in_megabytes("VmHWM:") - before;
        _exit(write(channel[1], &megabytes, sizeof megabytes) < 0);
    }
    close(channel[1]);
    REQUIRE(read(channel[0], &megabytes, sizeof megabytes) == sizeof megabytes);
    close(channel[0]);
    waitpid(child, NULL, 0);
    return megabytes;
}

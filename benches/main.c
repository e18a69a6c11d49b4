/* Measures ferrotiff beside libtiff in one process, through the public interface alone. Prints Markdown tables. */
#include <dlfcn.h>
#include <unistd.h>

#include "bench.h"

static const char USAGE[] = "usage: bench [OPTIONS] LIBTIFF.so FERROTIFF.so\n"
                            "  -p PHOTO.tif  make the colour, gray and halftone images from this picture\n"
                            "  -s SCAN.tif   use this as the scanned page\n"
                            "  -j JOBS.txt   also time these commands\n"
                            "  -o TEXT       only the rows whose name holds this; jobs picks all commands\n"
                            "  -r ROUNDS     take the best of this many (5)\n"
                            "  -q            tiny inputs and one round, to see that it runs\n"
                            "Files go to $TMPDIR, or /dev/shm. FERROTIFF_THREADS applies.\n";

Library libraries[2];
Options options = {.only = "", .rounds = 5};

void fail(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    exit(1);
}

static Library load_library(const char *path) {
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!handle) fail(__FILE__, __LINE__, dlerror());
    Library library;
#define RESOLVE(name) REQUIRE((library.name = dlsym(handle, #name)));
    FUNCTIONS(RESOLVE)
    library.TIFFSetWarningHandler(NULL);
    return library;
}

static const char *absolute(const char *path) {
    const char *resolved = realpath(path, NULL);
    if (!resolved) perror(path), exit(2);
    return resolved;
}

int main(int argc, char **argv) {
    for (int option; (option = getopt(argc, argv, "p:s:j:o:r:qh")) != -1;) {
        switch (option) {
        case 'p': options.photo = absolute(optarg); break;
        case 's': options.scan = absolute(optarg); break;
        case 'j': options.jobs = absolute(optarg); break;
        case 'o': options.only = optarg; break;
        case 'r': options.rounds = atoi(optarg); break;
        case 'q': options.quick = true, options.rounds = 1; break;
        default: return fputs(USAGE, stderr), option == 'h' ? 0 : 2;
        }
    }
    if (argc - optind != 2 || options.rounds < 1) return fputs(USAGE, stderr), 2;
    for (int side = LIBTIFF; side <= FERROTIFF; side++) libraries[side] = load_library(argv[optind + side]);

    char folder[4096];
    snprintf(folder, sizeof folder, "%s/ferrotiff-bench-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/dev/shm");
    REQUIRE(mkdtemp(folder) && !chdir(folder));
    const char *version = libraries[LIBTIFF].TIFFGetVersion(), *threads = getenv("FERROTIFF_THREADS");
    printf("Beside %.*s; FERROTIFF_THREADS=%s; best of %d; %s photo, %s scan.\n", (int)strcspn(version, "\n"), version,
           threads ? threads : "1", options.rounds, options.photo ? "given" : "synthetic",
           options.scan ? "given" : "synthetic");
    report_speed();
    report_growth();
    if (options.jobs) report_jobs();
    return rmdir(folder) != 0;
}

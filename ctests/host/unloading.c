/* Plug-in hosts unload the library and load it again. */
#include <dirent.h>
#include <dlfcn.h>
#include <unistd.h>

#include "observe.h"

static int thread_count(void) {
    int count = 0;
    DIR *threads = opendir("/proc/self/task");
    for (struct dirent *entry; (entry = readdir(threads));) count += entry->d_name[0] != '.';
    closedir(threads);
    return count;
}

/* The system lists a thread for a moment after it has been joined. */
static bool is_alone(void) {
    for (int tries = 0; tries < 5000 && thread_count() > 1; tries++) usleep(1000);
    return thread_count() == 1;
}

static TIFF *start_threads(void) {
    setenv("FERROTIFF_THREADS", "3", 1);
    TIFF *tiff = open_file("out.tif", "w");
    write_page(tiff, PAGE(LZW, .width = 1024, .height = 1024));
    CHECK(thread_count() == 3);
    return tiff;
}

/* Drops the runner's reference, and gives whether the library has left the process. */
static bool unload(void) {
    Dl_info library;
    REQUIRE(dladdr(library_symbol("TIFFOpen"), &library));
    const char *path = strdup(library.dli_fname);
    void *handle = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    REQUIRE(handle && !dlclose(handle) && !dlclose(handle));
    return !dlopen(path, RTLD_NOW | RTLD_NOLOAD);
}

TEST(unloading_after_a_close_leaves_no_thread) {
    TIFFClose(start_threads());
    unload();
    CHECK(is_alone());
}

TEST(unloading_removes_the_library_and_so_its_handlers) {
    setenv("FERROTIFF_THREADS", "1", 1);
    TIFF *tiff = open_file("out.tif", "w");
    write_page(tiff, PAGE(LZW));
    TIFFClose(tiff);
    CHECK(unload());
}

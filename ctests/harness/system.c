#include "system.h"

#include <dlfcn.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void give_up(const char *what) {
    perror(what);
    _exit(2);
}

void *open_library(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (library) return library;
    fprintf(stderr, "%s\n", dlerror());
    exit(2);
}

void *find_symbol(void *library, const char *name) { return dlsym(library, name); }

Transcript *new_transcript(void) {
    int flags = MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE;
    Transcript *transcript = mmap(NULL, sizeof *transcript, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (transcript == MAP_FAILED) give_up("mmap");
    return transcript;
}

void free_transcript(Transcript *transcript) { munmap(transcript, sizeof *transcript); }

const char *run_apart(Job job, size_t number, const char *folder, Transcript *transcript) {
    static char failure[32];
    int status;
    pid_t child = fork();
    if (!child) {
        if (mkdir(folder, 0700) || chdir(folder)) give_up(folder);
        alarm(SECONDS_ALLOWED);
#ifdef __i386__
        /* This control word makes the x87, with which the reference computes, round to doubles as other processors do. */
        __asm__ volatile("fldcw %0" : : "m"((unsigned short){0x027f}));
#endif
        job(number, transcript);
    }
    if (child < 0 || waitpid(child, &status, 0) < 0) give_up("fork");
    if (WIFSIGNALED(status)) return strsignal(WTERMSIG(status));
    snprintf(failure, sizeof failure, "exit status %d", WEXITSTATUS(status));
    return WEXITSTATUS(status) ? failure : NULL;
}

void resume_job(Job job) { (void)job; }

const char *enter_new_folder(void) {
    static char folder[4096];
    snprintf(folder, sizeof folder, "%s/ferrotiff-ctests-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (!mkdtemp(folder) || chdir(folder)) give_up(folder);
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void remove_folder(const char *path) { nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS); }

/* The runner's needs on Windows, which has no `fork`: a job's process is the same command, started again. */
#include "system.h"

#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

/* Tells a new process its job and the handle of its transcript. */
static const char JOB_VARIABLE[] = "FERROTIFF_JOB";

typedef struct {
    Transcript transcript;
    HANDLE mapping;
    /* Where the job's process had this memory, which its steps point into. */
    char *address_in_job;
} Shared;

static _Noreturn void give_up(const char *what) {
    fprintf(stderr, "%s: error %lu\n", what, GetLastError());
    exit(2);
}

void *open_library(const char *path) {
    HMODULE library = LoadLibraryExA(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    if (!library) give_up(path);
    return library;
}

void *find_symbol(void *library, const char *name) { return (void *)GetProcAddress(library, name); }

static Shared *view_of(HANDLE mapping) {
    Shared *shared = MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, 0);
    if (!shared) give_up("the transcript");
    shared->mapping = mapping;
    return shared;
}

Transcript *new_transcript(void) {
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    HANDLE mapping = CreateFileMappingA(INVALID_HANDLE_VALUE, &inherited, PAGE_READWRITE, 0, sizeof(Shared), NULL);
    return &view_of(mapping)->transcript;
}

void free_transcript(Transcript *transcript) {
    CloseHandle(((Shared *)transcript)->mapping);
    UnmapViewOfFile(transcript);
}

static void relocate(Shared *shared) {
    ptrdiff_t distance = (char *)shared - shared->address_in_job;
    for (Step *step = shared->transcript.steps; step < shared->transcript.steps + shared->transcript.count; step++)
        step->key += distance, step->value += distance, step->message += distance;
}

const char *run_apart(Job job, size_t number, const char *folder, Transcript *transcript) {
    static char text[64];
    char program[MAX_PATH];
    Shared *shared = (Shared *)transcript;
    STARTUPINFOA start = {.cb = sizeof start};
    PROCESS_INFORMATION child;
    DWORD status;
    (void)job;
    snprintf(text, sizeof text, "%u %d", (unsigned)number, (int)(intptr_t)shared->mapping);
    if (!SetEnvironmentVariableA(JOB_VARIABLE, text) || !CreateDirectoryA(folder, NULL) ||
        !GetModuleFileNameA(NULL, program, sizeof program) ||
        !CreateProcessA(program, GetCommandLineA(), NULL, NULL, TRUE, 0, NULL, folder, &start, &child))
        give_up(folder);
    if (WaitForSingleObject(child.hProcess, 1000 * SECONDS_ALLOWED) == WAIT_TIMEOUT)
        TerminateProcess(child.hProcess, WAIT_TIMEOUT);
    WaitForSingleObject(child.hProcess, INFINITE);
    if (!GetExitCodeProcess(child.hProcess, &status)) give_up(folder);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    relocate(shared);
    snprintf(text, sizeof text, "exit status %#lx", status);
    return status ? text : NULL;
}

/* A crash is to end the process with its code, and not to wait for a debugger. */
static LONG WINAPI end_process(EXCEPTION_POINTERS *crash) {
    return TerminateProcess(GetCurrentProcess(), crash->ExceptionRecord->ExceptionCode);
}

void resume_job(Job job) {
    unsigned number;
    int mapping;
    if (!getenv(JOB_VARIABLE) || sscanf(getenv(JOB_VARIABLE), "%u %d", &number, &mapping) != 2) return;
    Shared *shared = view_of((HANDLE)(intptr_t)mapping);
    shared->address_in_job = (char *)shared;
    SetUnhandledExceptionFilter(end_process);
    job(number, &shared->transcript);
}

const char *enter_new_folder(void) {
    static char folder[MAX_PATH];
    char parent[MAX_PATH];
    if (!GetTempPathA(sizeof parent, parent) || !GetTempFileNameA(parent, "tif", 0, folder) || !DeleteFileA(folder) ||
        !CreateDirectoryA(folder, NULL) || !SetCurrentDirectoryA(folder))
        give_up("a temporary folder");
    return folder;
}

static void empty_current_folder(void) {
    WIN32_FIND_DATAW entry;
    HANDLE entries = FindFirstFileW(L"*", &entry);
    do {
        if (!wcscmp(entry.cFileName, L".") || !wcscmp(entry.cFileName, L"..") || DeleteFileW(entry.cFileName)) continue;
        if (!SetCurrentDirectoryW(entry.cFileName)) continue;
        empty_current_folder();
        SetCurrentDirectoryW(L"..");
        RemoveDirectoryW(entry.cFileName);
    } while (FindNextFileW(entries, &entry));
    FindClose(entries);
}

void remove_folder(const char *path) {
    if (!SetCurrentDirectoryA(path)) give_up(path);
    empty_current_folder();
    SetCurrentDirectoryA("..");
    RemoveDirectoryA(path);
}

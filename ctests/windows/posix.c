#include "posix.h"

#include <string.h>
#include <windows.h>

#include <winioctl.h>

static HANDLE widened(int handle) { return (HANDLE)(intptr_t)handle; }

int handle_open(const char *path, int flags, ...) {
    DWORD access = GENERIC_READ | (flags & (O_WRONLY | O_RDWR) ? GENERIC_WRITE : 0);
    DWORD creation = flags & O_TRUNC ? CREATE_ALWAYS : flags & O_CREAT ? OPEN_ALWAYS : OPEN_EXISTING;
    return (int)(intptr_t)CreateFileA(path, access, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, creation, 0, NULL);
}

int handle_close(int handle) { return CloseHandle(widened(handle)) ? 0 : -1; }

ssize_t handle_read(int handle, void *buffer, size_t size) {
    DWORD count;
    return ReadFile(widened(handle), buffer, size, &count, NULL) ? (ssize_t)count : -1;
}

ssize_t handle_write(int handle, const void *data, size_t size) {
    DWORD count;
    return WriteFile(widened(handle), data, size, &count, NULL) ? (ssize_t)count : -1;
}

int64_t handle_seek(int handle, int64_t offset, int whence) {
    LARGE_INTEGER position = {.QuadPart = offset};
    return SetFilePointerEx(widened(handle), position, &position, whence) ? position.QuadPart : -1;
}

int handle_stat(int handle, struct stat *status) {
    LARGE_INTEGER size;
    if (!GetFileSizeEx(widened(handle), &size)) return -1;
    status->st_size = size.QuadPart;
    return 0;
}

/* What is added is a hole, as on Unix. */
int handle_truncate(int handle, int64_t size) {
    FILE_END_OF_FILE_INFO end = {{.QuadPart = size}};
    DWORD unused;
    DeviceIoControl(widened(handle), FSCTL_SET_SPARSE, NULL, 0, NULL, 0, &unused, NULL);
    return SetFileInformationByHandle(widened(handle), FileEndOfFileInfo, &end, sizeof end) ? 0 : -1;
}

int handle_flags(int handle) {
    DWORD flags;
    return GetHandleInformation(widened(handle), &flags) ? (int)flags : -1;
}

int handle_pipe(int ends[2]) {
    HANDLE reading, writing;
    if (!CreatePipe(&reading, &writing, NULL, 1 << 16)) return -1;
    ends[0] = (int)(intptr_t)reading, ends[1] = (int)(intptr_t)writing;
    return 0;
}

int path_truncate(const char *path, int64_t size) {
    int handle = handle_open(path, O_RDWR);
    return handle < 0 ? -1 : handle_truncate(handle, size) | handle_close(handle);
}

void *memmem(const void *bytes, size_t size, const void *part, size_t part_size) {
    for (size_t at = 0; at + part_size <= size; at++)
        if (!memcmp((const char *)bytes + at, part, part_size)) return (char *)bytes + at;
    return NULL;
}

char *strsep(char **rest, const char *separators) {
    char *start = *rest, *end = start ? strpbrk(start, separators) : NULL;
    if (end) *end++ = 0;
    *rest = end;
    return start;
}

/* The POSIX calls that the tests use, for Windows. The compiler includes this before each test.
 *
 * A descriptor is a HANDLE here, since that is what libtiff's calls take and give on Windows. */
#ifndef POSIX_H
#define POSIX_H

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

int handle_open(const char *path, int flags, ...);
int handle_close(int handle);
ssize_t handle_read(int handle, void *buffer, size_t size);
ssize_t handle_write(int handle, const void *data, size_t size);
int64_t handle_seek(int handle, int64_t offset, int whence);
/* Fills in the size alone. */
int handle_stat(int handle, struct stat *status);
int handle_truncate(int handle, int64_t size);
int handle_flags(int handle);
int handle_pipe(int ends[2]);
int path_truncate(const char *path, int64_t size);

#undef lseek
#undef fstat
#undef ftruncate
#undef truncate
#define open(...) handle_open(__VA_ARGS__)
#define close(handle) handle_close(handle)
#define read handle_read
#define write handle_write
#define lseek(handle, offset, whence) handle_seek(handle, offset, whence)
#define fstat(handle, status) handle_stat(handle, status)
#define ftruncate(handle, size) handle_truncate(handle, size)
#define fcntl(handle, get_flags) handle_flags(handle)
#define pipe(ends) handle_pipe(ends)
#define truncate(path, size) path_truncate(path, size)

#define setenv(name, value, replaces) _putenv_s(name, value)
#define unsetenv(name) _putenv_s(name, "")
void *memmem(const void *bytes, size_t size, const void *part, size_t part_size);
char *strsep(char **rest, const char *separators);

#endif

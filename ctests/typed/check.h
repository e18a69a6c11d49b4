/* What a test of ferrotiff.h needs. Any .c file here is built in, and its tests register themselves. */
#ifndef CHECK_H
#define CHECK_H

#include <ferrotiff.h>
#include <stdlib.h>
#include <string.h>

void register_test(const char *name, void (*body)(void));
_Noreturn void fail(const char *file, int line, const char *what);

#define TEST(name)                                                                                                     \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void register_##name(void) { register_test(#name, name); }                     \
    static void name(void)

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define OK(call) CHECK((call) == FTIFF_OK)
/* The call fails with this status, and its message has these words. */
#define FAILS(kind, words, call) CHECK((call) == FTIFF_ERROR_##kind && strstr(FTIFFLastError(NULL), words))

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define SIZED(type, ...) (&(type){.struct_size = sizeof(type), __VA_ARGS__})
#define TEXT(literal) literal, sizeof(literal) - 1

/* An RGB picture that is no multiple of any tile, and in which neighbours differ. */
enum { WIDTH = 100, HEIGHT = 75, ROW = WIDTH * 3, BYTES = ROW * HEIGHT };
extern uint8_t picture[BYTES];

FTIFFTags *picture_tags(uint32_t compression);
/* Writes the picture as the file's last page, and frees `tags`. */
void add_picture(TIFF *tif, FTIFFTags *tags);
void write_picture(const char *path, FTIFFTags *tags);
void expect_picture(TIFF *tif, uint32_t index);

TIFF *open_file(const char *path, uint32_t mode);
FTIFFPage *page_of(TIFF *tif, uint32_t index);
uint32_t pages_of(TIFF *tif);
FTIFFTags *tags_of(TIFF *tif, uint32_t index);
FTIFFTags *new_tags(uint32_t family);
int64_t integer_of(const FTIFFTags *tags, uint32_t tag);
int has_text(const FTIFFTags *tags, uint32_t tag, const char *text);
void expect_conformance(TIFF *tif, uint32_t profile, const char *designation);
/* Takes all the file's warnings. */
int warned(TIFF *tif, const char *name);

/* A file behind callbacks. */
typedef struct {
    uint8_t *bytes;
    size_t size;
    _Atomic size_t bytes_read;
    int is_broken;
} Store;

FTIFFCallbacks callbacks_of(Store *store);
/* A tag's 12 bytes in the first directory of a classic file in the machine's byte order. */
uint8_t *entry_of(const Store *store, uint32_t tag);

#endif

/* Byte swapping, memory and arithmetic. */
#include <math.h>

#include "page.h"

static _Alignas(8) uint8_t bytes[256];

#define SEE_CHANGED(call)                                                                                              \
    do {                                                                                                               \
        for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = i;                                                        \
        call;                                                                                                          \
        record_bytes(HERE, #call, bytes, sizeof bytes);                                                                \
    } while (0)

SCENARIO(swab_values_and_arrays) {
    static const tmsize_t counts[] = {0, 1, 7, 31};
    void *data = bytes;
    SEE_CHANGED(TIFFSwabShort(data));
    SEE_CHANGED(TIFFSwabLong(data));
    SEE_CHANGED(TIFFSwabLong8(data));
    SEE_CHANGED(TIFFSwabFloat(data));
    SEE_CHANGED(TIFFSwabDouble(data));
    FOR_EACH(count, counts) {
        /* Callers swap values where they lie in a file's bytes, aligned or not. */
        data = bytes + *count % 2;
        SEE_CHANGED(TIFFSwabArrayOfShort(data, *count));
        SEE_CHANGED(TIFFSwabArrayOfTriples(data, *count));
        SEE_CHANGED(TIFFSwabArrayOfLong(data, *count));
        SEE_CHANGED(TIFFSwabArrayOfLong8(data, *count));
        SEE_CHANGED(TIFFSwabArrayOfFloat(data, *count));
        SEE_CHANGED(TIFFSwabArrayOfDouble(data, *count));
        SEE_CHANGED(TIFFReverseBits(data, 8 * *count));
    }
    SEE_BYTES(TIFFGetBitRevTable(0), 256);
    SEE_BYTES(TIFFGetBitRevTable(1), 256);
    for (int type = 0; type < 21; type++) SEE(TIFFDataWidth((TIFFDataType)type));
}

SCENARIO(memory_helpers) {
    CHECK(_TIFFmalloc(0) == NULL);
    char *text = _TIFFmalloc(4);
    _TIFFmemset(text, 'a', 4);
    text = _TIFFrealloc(text, 8);
    _TIFFmemcpy(text + 4, "bcd", 4);
    SEE_TEXT(text);
    CHECK(_TIFFmemcmp(text, "aaaa", 4) == 0 && _TIFFmemcmp(text, "ab", 2) < 0 && _TIFFmemcmp("b", text, 1) > 0);
    free(text);
    _TIFFfree(malloc(1));
    _TIFFfree(NULL);
}

TEST(memory_is_cleared) {
    uint8_t *block = _TIFFcalloc(50, 2);
    CHECK(block && !memcmp(block, (uint8_t[100]){0}, 100));
    _TIFFfree(block);
    CHECK(!_TIFFcalloc(0, 2) && !_TIFFcalloc(TIFF_TMSIZE_T_MAX, 4));
}

SCENARIO(checked_arithmetic) {
    static const double reals[] = {-1, 0, 2.75, 4294967295.0, 1e12, INFINITY, NAN};
    TIFF *tiff = open_file("out.tif", "w");
    SEE(_TIFFMultiply32(tiff, 65535, 65537, "test"));
    SEE(_TIFFMultiply32(tiff, 65536, 65536, "test"));
    SEE(_TIFFMultiply64(tiff, 1ull << 31, 1ull << 31, "test"));
    SEE(_TIFFMultiply64(tiff, 1ull << 32, 1ull << 32, "test"));
    FOR_EACH(real, reals) SEE(_TIFFClampDoubleToUInt32(*real));
    char *block = _TIFFCheckMalloc(tiff, 2, 2, "test");
    REQUIRE(block != NULL);
    block = _TIFFCheckRealloc(tiff, strcpy(block, "abc"), 100, 100, "test");
    SEE_TEXT(block);
    CHECK(_TIFFCheckRealloc(tiff, block, TIFF_TMSIZE_T_MAX, 2, "test") == NULL);
    CHECK(_TIFFCheckMalloc(tiff, TIFF_TMSIZE_T_MAX, 2, "test") == NULL);
    _TIFFfree(block);
    TIFFClose(tiff);
}

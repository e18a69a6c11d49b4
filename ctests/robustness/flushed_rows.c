/* What TIFFFlushData after every row costs, in bytes that pass through the client's functions. */
#include "memory_file.h"
#include "observe.h"

#define TALL(...) PAGE(.width = 256, .height = 300, .rows_per_strip = 208, .by_scanline = true, __VA_ARGS__)
#define FAX(scheme, ...) TALL(BILEVEL, .compression = COMPRESSION_##scheme, __VA_ARGS__)
#define LOG(scheme)                                                                                                    \
    TALL(.compression = COMPRESSION_##scheme, .photometric = PHOTOMETRIC_LOGLUV, .samples = 3, FLOAT(32),              \
         .writing = {{TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT}, {TIFFTAG_SGILOGENCODE, SGILOGENCODE_NODITHER}},     \
         .reading = {{TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT}})

static size_t bytes_written;

static tmsize_t counting_write(thandle_t file, void *buffer, tmsize_t size) {
    bytes_written += size;
    return memory_write(file, buffer, size);
}

static Bytes read_on_reference(Page page, const MemoryFile *file) {
    Bytes pixels = {0};
    save_file("out.tif", file->bytes.data, file->bytes.size);
    ON_REFERENCE {
        TIFF *tiff = open_file("out.tif", "r");
        pixels = read_pixels(tiff, page);
        TIFFClose(tiff);
    }
    return pixels;
}

/* The caller frees the file's bytes. */
static MemoryFile write_rows(Page page, bool is_height_known, bool flushes) {
    Page described = page;
    described.height *= is_height_known;
    Bytes pixels = page_pixels(page);
    MemoryFile file = {0};
    bytes_written = 0;
    TIFF *tiff = TIFFClientOpen("memory", "wb", &file, memory_read, counting_write, memory_seek, memory_close,
                                memory_size, NULL, NULL);
    describe_page(tiff, described);
    bool written = true;
    for (uint32_t row = 0; row < page.height; row++) {
        written &= TIFFWriteScanline(tiff, pixels.data + row * (pixels.size / page.height), row, 0) == 1;
        written &= !flushes || TIFFFlushData(tiff);
    }
    CHECK(written);
    TIFFClose(tiff);
    free(pixels.data);
    return file;
}

/* Writes the page with and without flushes. The pixels must be the same, and the traffic within `factor`. */
static void check_cost(Page page, size_t factor, bool may_read_back) {
    for (int is_height_known = 0; is_height_known < 2; is_height_known++) {
        subcontext("known height %d", is_height_known);
        MemoryFile plain = write_rows(page, true, false), flushed = write_rows(page, is_height_known, true);
        CHECK(bytes_written < factor * plain.bytes.size);
        CHECK(flushed.bytes_read < (may_read_back ? factor * plain.bytes.size : 100));
        CHECK(may_read_back || bytes_written < flushed.bytes.size + 100);
        Bytes wanted = read_on_reference(page, &plain), found = read_on_reference(page, &flushed);
        CHECK(!memcmp(wanted.data, found.data, wanted.size));
        free(wanted.data), free(found.data), free(plain.bytes.data), free(flushed.bytes.data);
    }
}

TEST(flushed_rows_are_added_to_their_strip) {
    const Page pages[] = {
        TALL(.bits = 16),
        TALL(.bits = 16, .compression = COMPRESSION_PACKBITS),
        FAX(CCITTRLE, ),
        FAX(CCITTFAX3, ),
        FAX(CCITTFAX3, .writing = {{TIFFTAG_GROUP3OPTIONS, GROUP3OPT_2DENCODING | GROUP3OPT_FILLBITS}}),
        LOG(SGILOG),
        LOG(SGILOG24),
    };
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        check_cost(*page, 2, false);
    }
}

TEST(flushed_rows_of_one_stream_are_coded_only_a_few_times) {
    const Page pages[] = {
        TALL(LZW, .predictor = PREDICTOR_HORIZONTAL),
        TALL(.compression = COMPRESSION_ADOBE_DEFLATE),
        TALL(.compression = COMPRESSION_ZSTD),
        FAX(CCITTFAX4, ),
        FAX(CCITTFAX3, .writing = {{TIFFTAG_FAXMODE, FAXMODE_CLASSIC}}),
    };
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        check_cost(*page, 5, true);
    }
}

TEST(flushed_rows_are_in_the_file_when_the_program_looks) {
    Page page = TALL(LZW);
    Bytes pixels = page_pixels(page);
    TIFF *tiff = open_file("out.tif", "w");
    describe_page(tiff, page);
    uint64_t before = 0;
    for (uint32_t row = 0; row < 20; row++) {
        CHECK(TIFFWriteScanline(tiff, pixels.data + row * page.width, row, 0) == 1 && TIFFFlushData(tiff));
        uint64_t now = TIFFGetStrileByteCount(tiff, 0);
        CHECK(now > before);
        before = now;
    }
    TIFFClose(tiff);
    free(pixels.data);
}

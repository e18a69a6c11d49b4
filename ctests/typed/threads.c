/* Many threads on one open file, and what is decoded how often. */
#include <pthread.h>

#include "check.h"

enum { THREADS = 8, SIDE = 768, BAND = 16, PAGES = 12 };

static uint8_t noise[SIDE][SIDE];

/* Incompressible strips, so that decoding anything twice shows in the bytes that are read. */
static TIFF *open_noise(Store *store, uint32_t rows_per_strip) {
    uint32_t state = 1;
    for (size_t at = 0; at < sizeof noise; at++) noise[at / SIDE][at % SIDE] = (state = state * 1664525 + 1) >> 24;
    FTIFFCallbacks callbacks = callbacks_of(store);
    FTIFFTags *tags;
    TIFF *tif;
    OK(FTIFFNewImageTags(SIDE, SIDE, 1, 8, PHOTOMETRIC_MINISBLACK, &tags));
    OK(FTIFFSetInteger(tags, TIFFTAG_COMPRESSION, COMPRESSION_LZW));
    OK(FTIFFSetInteger(tags, TIFFTAG_ROWSPERSTRIP, rows_per_strip));
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_CREATE, NULL, &tif));
    OK(FTIFFWritePage(tif, tags, NULL, noise, sizeof noise, 0, NULL, NULL));
    OK(FTIFFClose(tif));
    FTIFFFreeTags(tags);
    OK(FTIFFOpenCallbacks(&callbacks, FTIFF_READ, SIZED(FTIFFOpenOptions, .threads = 1), &tif));
    store->bytes_read = 0;
    return tif;
}

typedef struct {
    TIFF *tif;
    FTIFFPage *page;
    uint32_t top, bottom;
    int decodes;
} Share;

static void *read_bands(void *user) {
    const Share *share = user;
    uint8_t band[BAND][SIDE][3];
    for (uint32_t y = share->top; y < share->bottom; y += BAND) {
        FTIFFRegion region = {0, y, SIDE, BAND};
        if (share->decodes) {
            FTIFFFormat *rgb = SIZED(FTIFFFormat, .channels = FTIFF_CHANNELS_RGB);
            OK(FTIFFDecodeRegion(share->page, rgb, &region, band, sizeof band, 0, NULL, NULL));
            for (size_t x = 0; x < SIDE; x++) CHECK(band[BAND - 1][x][1] == noise[y + BAND - 1][x]);
        } else {
            OK(FTIFFReadRegion(share->page, &region, band, sizeof band, 0, NULL, NULL));
            CHECK(!memcmp(band, noise[y], BAND * SIDE));
        }
    }
    return NULL;
}

static void in_threads(void *(*work)(void *), Share *shares, size_t count) {
    pthread_t threads[THREADS];
    for (size_t at = 0; at < count; at++) CHECK(pthread_create(&threads[at], NULL, work, &shares[at]) == 0);
    for (size_t at = 0; at < count; at++) CHECK(pthread_join(threads[at], NULL) == 0);
}

TEST(bands_of_one_strip_are_decoded_once_even_if_each_is_on_a_new_thread) {
    for (int decodes = 0; decodes < 2; decodes++) {
        Store store = {0};
        TIFF *tif = open_noise(&store, SIDE);
        FTIFFPage *page = page_of(tif, 0);
        for (uint32_t y = 0; y < SIDE; y += BAND) in_threads(read_bands, &(Share){tif, page, y, y + BAND, decodes}, 1);
        CHECK(store.bytes_read > sizeof noise && store.bytes_read < store.size + store.size / 8);
        FTIFFFreePage(page);
        OK(FTIFFClose(tif));
        free(store.bytes);
    }
}

TEST(threads_that_share_a_page_each_go_on_where_they_stopped) {
    for (int decodes = 0; decodes < 2; decodes++) {
        Store store = {0};
        TIFF *tif = open_noise(&store, SIDE / THREADS);
        FTIFFPage *page = page_of(tif, 0);
        Share shares[THREADS];
        for (uint32_t at = 0; at < THREADS; at++)
            shares[at] = (Share){tif, page, at * SIDE / THREADS, (at + 1) * SIDE / THREADS, decodes};
        in_threads(read_bands, shares, THREADS);
        CHECK(store.bytes_read < store.size + store.size / 8);
        FTIFFFreePage(page);
        OK(FTIFFClose(tif));
        free(store.bytes);
    }
}

static void *visit_pages(void *user) {
    const Share *share = user;
    for (uint32_t step = 0; step < PAGES; step++) {
        uint32_t index = (share->top * 5 + step) % PAGES;
        expect_picture(share->tif, index);
        FTIFFTags *tags = tags_of(share->tif, index);
        CHECK(integer_of(tags, 65000) == index && pages_of(share->tif) == PAGES);
        FTIFFFreeTags(tags);

        char own[40];
        FTIFFPage *none;
        snprintf(own, sizeof own, "no page %u:", 100 + share->top);
        FAILS(NOT_FOUND, own, FTIFFGetPage(share->tif, 100 + share->top, &none));
        CHECK(strstr(FTIFFLastError(share->tif), "no page 10"));
    }
    return NULL;
}

TEST(threads_share_a_handle_from_tiffopen_and_each_sees_its_own_error) {
    TIFF *tif;
    OK(FTIFFOpen("pages.tif", FTIFF_CREATE, SIZED(FTIFFOpenOptions, .threads = 3), &tif));
    for (uint32_t index = 0; index < PAGES; index++) {
        FTIFFTags *tags = picture_tags(index % 2 ? COMPRESSION_LZW : COMPRESSION_ADOBE_DEFLATE);
        OK(FTIFFSetInteger(tags, 65000, index));
        OK(FTIFFSetInteger(tags, TIFFTAG_ROWSPERSTRIP, 8));
        add_picture(tif, tags);
    }
    OK(FTIFFClose(tif));
    for (int is_typed = 0; is_typed < 2; is_typed++) {
        if (is_typed) OK(FTIFFOpen("pages.tif", FTIFF_READ, SIZED(FTIFFOpenOptions, .threads = 3), &tif));
        else CHECK(tif = TIFFOpen("pages.tif", "r"));
        Share shares[THREADS];
        for (uint32_t at = 0; at < THREADS; at++) shares[at] = (Share){.tif = tif, .top = at};
        in_threads(visit_pages, shares, THREADS);
        TIFFClose(tif);
    }
}

static void *write_while_cancelled(void *has_written) {
    pthread_cancel(pthread_self());
    write_picture("cancelled.tif", picture_tags(COMPRESSION_LZW));
    *(int *)has_written = 1;
    pthread_testcancel();
    return NULL;
}

TEST(a_cancellation_waits_until_the_calls_have_returned) {
    pthread_t thread;
    void *result;
    int has_written = 0;
    CHECK(!pthread_create(&thread, NULL, write_while_cancelled, &has_written) && !pthread_join(thread, &result));
    CHECK(result == PTHREAD_CANCELED && has_written);
    TIFF *tif = open_file("cancelled.tif", FTIFF_READ);
    expect_picture(tif, 0);
    OK(FTIFFClose(tif));
}

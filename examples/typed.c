/* Writes a tiled page with Exif data through ferrotiff.h, lists its tags and reads a rectangle of it.
 *
 *     cc typed.c $(pkg-config --cflags --libs ferrotiff) && ./a.out out.tif
 */
#include <ferrotiff.h>
#include <stdlib.h>

enum { WIDTH = 640, HEIGHT = 480 };

static void check(FTIFFStatus status) {
    if (status == FTIFF_OK) return;
    fprintf(stderr, "%s\n", FTIFFLastError(NULL));
    exit(1);
}

static void write_file(const char *path) {
    static uint8_t pixels[HEIGHT][WIDTH];
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) pixels[y][x] = (uint8_t)(x ^ y);

    FTIFFTags *tags, *exif;
    check(FTIFFNewImageTags(WIDTH, HEIGHT, 1, 8, PHOTOMETRIC_MINISBLACK, &tags));
    check(FTIFFSetInteger(tags, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE));
    check(FTIFFSetInteger(tags, TIFFTAG_TILEWIDTH, 256));
    check(FTIFFSetInteger(tags, TIFFTAG_TILELENGTH, 256));
    check(FTIFFNewTags(FTIFF_FAMILY_EXIF, &exif));
    check(FTIFFSetReal(exif, EXIFTAG_FNUMBER, 2.8));
    check(FTIFFAddChild(tags, TIFFTAG_EXIFIFD, exif));

    TIFF *tif;
    check(FTIFFOpen(path, FTIFF_CREATE, NULL, &tif));
    check(FTIFFWritePage(tif, tags, NULL, pixels, sizeof pixels, 0, NULL, NULL));
    check(FTIFFClose(tif));
    FTIFFFreeTags(exif);
    FTIFFFreeTags(tags);
}

static void list_tags(const FTIFFTags *tags) {
    size_t count;
    check(FTIFFListTags(tags, NULL, 0, &count));
    uint32_t *numbers = calloc(count, sizeof *numbers);
    check(FTIFFListTags(tags, numbers, count, NULL));
    for (size_t at = 0; at < count; at++) {
        FTIFFTagInfo info = {.struct_size = sizeof info};
        check(FTIFFGetTagInfo(tags, numbers[at], &info));
        printf("%5u %s\n", (unsigned)info.tag, info.name);
    }
    free(numbers);
}

int main(int count, char **arguments) {
    const char *path = count > 1 ? arguments[1] : "typed.tif";
    write_file(path);

    TIFF *tif;
    FTIFFPage *page;
    FTIFFTags *tags;
    check(FTIFFOpen(path, FTIFF_READ, NULL, &tif));
    check(FTIFFGetPage(tif, 0, &page));
    check(FTIFFGetPageTags(page, &tags));
    list_tags(tags);

    uint8_t rgba[20][30][4];
    FTIFFRegion region = {.x = 250, .y = 240, .width = 30, .height = 20};
    check(FTIFFDecodeRegion(page, NULL, &region, rgba, sizeof rgba, 0, NULL, NULL));
    printf("RGBA at 250, 240: %d %d %d %d\n", rgba[0][0][0], rgba[0][0][1], rgba[0][0][2], rgba[0][0][3]);

    FTIFFFreeTags(tags);
    FTIFFFreePage(page);
    check(FTIFFClose(tif));
    return 0;
}

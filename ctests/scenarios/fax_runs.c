/* TIFFTAG_FAXFILLFUNC. fax2ps draws from the runs, empty ones too, and never asks for pixels. */
#include "observe.h"

enum { WIDTH = 40, ROW_BYTES = WIDTH / 8 };
/* White, black, and each colour at either edge under a row of the other, which 2-D coding ends with an empty run. */
static const uint8_t ROWS[][ROW_BYTES] = {
    {0},       {255, 255, 255, 255, 255}, {0}, {0, 0, 0, 255, 255}, {0x18, 0, 0, 0, 0}, {0xe1, 0, 0x0f, 255, 255},
    {0, 0x0f}, {0, 0, 0, 0, 1},           {0}, {0x55, 0xaa, 0, 3},  {0, 0, 0, 255, 255}, {255, 0, 0, 0, 0},
};
static uint8_t strip[sizeof ROWS];

static void see_runs(unsigned char *row, uint32_t *runs, uint32_t *end, uint32_t width) {
    char text[1024] = "";
    while (runs < end) sprintf(text + strlen(text), " %u", *runs++);
    SEE_AS("runs", "at %td, %u wide:%s", row - strip, width, text);
}

static TIFF *open_with_fill_function(void) {
    TIFF *tiff = open_file("in.tif", "r");
    CHECK(TIFFSetField(tiff, TIFFTAG_FAXFILLFUNC, see_runs));
    return tiff;
}

SCENARIO(fax_runs_reach_the_fill_function) {
    const Page pages[] = {
        PAGE(BILEVEL, .compression = COMPRESSION_CCITTRLE),
        PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX3, .fill_order = FILLORDER_LSB2MSB),
        PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX3, .writing = {{TIFFTAG_GROUP3OPTIONS, GROUP3OPT_2DENCODING}}),
        PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX4),
    };
    FOR_EACH(kind, pages) {
        context("page %td", kind - pages);
        Page page = *kind;
        page.width = WIDTH, page.height = COUNT(ROWS);
        ON_REFERENCE {
            TIFF *tiff = open_file("in.tif", "w");
            describe_page(tiff, page);
            for (uint32_t row = 0; row < page.height; row++)
                CHECK(TIFFWriteScanline(tiff, memcpy(strip, ROWS[row], ROW_BYTES), row, 0) == 1);
            TIFFClose(tiff);
        }
        TIFF *tiff = open_with_fill_function();
        SEE(TIFFReadEncodedStrip(tiff, 1, strip, -1));
        SEE(TIFFReadEncodedStrip(tiff, 0, strip, 2 * ROW_BYTES));
        SEE(TIFFReadEncodedStrip(tiff, 0, strip, -1));
        TIFFClose(tiff);
        tiff = open_with_fill_function();
        for (uint32_t row = 0; row < page.height; row++) SEE(TIFFReadScanline(tiff, strip, row, 0));
        TIFFClose(tiff);
    }
}

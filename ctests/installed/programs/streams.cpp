// TIFFStreamOpen, and exceptions that pass through the library.
#include <cstring>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <tiffio.hxx>

#include "require.h"

static const int WIDTH = 5, HEIGHT = 3;

static void write_pages(std::ostream &stream, int pages) {
    TIFF *tiff = TIFFStreamOpen("output", &stream);
    REQUIRE(tiff);
    for (int page = 0; page < pages; page++) {
        TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, WIDTH);
        TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, HEIGHT);
        TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8);
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
        for (int y = 0; y < HEIGHT; y++)
            REQUIRE(TIFFWriteScanline(tiff, &std::string(WIDTH, 'a' + page + y)[0], y) == 1);
        REQUIRE(TIFFWriteDirectory(tiff));
    }
    TIFFClose(tiff);
    REQUIRE(stream.good());
}

static void check_pages(TIFF *tiff, int pages) {
    REQUIRE(tiff && int(TIFFNumberOfDirectories(tiff)) == pages);
    for (int page = 0; page < pages; page++) {
        std::string row(WIDTH, 0);
        REQUIRE(TIFFSetDirectory(tiff, page));
        for (int y = 0; y < HEIGHT; y++)
            REQUIRE(TIFFReadScanline(tiff, &row[0], y) == 1 && row == std::string(WIDTH, 'a' + page + y));
    }
    TIFFClose(tiff);
}

static void after_other_data_in_memory() {
    std::ostringstream output;
    output << "odd";
    write_pages(output, 1);
    REQUIRE(output.str().compare(0, 3, "odd") == 0);
    std::istringstream input(output.str());
    input.exceptions(std::ios::failbit | std::ios::badbit);
    input.seekg(3);
    check_pages(TIFFStreamOpen("input", &input), 1);
}

static void in_a_file() {
    std::ofstream output("stream.tif", std::ios::binary);
    write_pages(output, 3);
    check_pages(TIFFOpen("stream.tif", "r"), 3);
    std::ifstream input("stream.tif", std::ios::binary);
    check_pages(TIFFStreamOpen("input", &input), 3);
}

static void bad_streams() {
    std::ifstream absent("absent.tif");
    std::istringstream text("not a picture");
    std::ofstream closed;
    TIFFSetErrorHandler(nullptr);
    REQUIRE(!TIFFStreamOpen("absent", &absent) && !TIFFStreamOpen("text", &text) && !TIFFStreamOpen("closed", &closed));
}

static void handler_that_throws() {
    char row[WIDTH];
    bool caught = false;
    TIFF *tiff = TIFFOpen("stream.tif", "r");
    TIFFSetErrorHandler([](const char *, const char *, va_list) { throw std::runtime_error("from the handler"); });
    try {
        TIFFReadScanline(tiff, row, HEIGHT);
    } catch (const std::runtime_error &) {
        caught = true;
    }
    REQUIRE(caught);
    check_pages(tiff, 3);
}

int main() {
    REQUIRE(std::strstr(TIFFGetVersion(), "ferrotiff"));
    after_other_data_in_memory();
    in_a_file();
    bad_streams();
    handler_that_throws();
}

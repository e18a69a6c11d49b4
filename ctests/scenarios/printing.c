/* TIFFPrintDirectory, whose text programs parse. The reference writes each file, so offsets agree too. */
#include "observe.h"
#include "recipe.h"

static void see_printed(TIFF *tiff, long flags) {
    FILE *stream = fopen("printed.txt", "wb");
    TIFFPrintDirectory(tiff, stream, flags);
    fputc(0, stream);
    fclose(stream);
    char *text = (char *)load_file("printed.txt").data;
    int count = 0;
    for (char *rest = text, *line; (line = strsep(&rest, "\n")); count++) SEE_TEXT(line);
    SEE(count);
    free(text);
}

static void see_file_printed(long flags) {
    TIFF *tiff = open_file("in.tif", "r");
    see_printed(tiff, flags);
    TIFFClose(tiff);
}

SCENARIO(print_layouts_and_codecs) {
    const Page pages[] = {
        PAGE(),
        PAGE(.rows_per_strip = UINT32_MAX, LZW),
        PAGE(RGB, TILED, PLANAR, LZW, .predictor = 2),
        PAGE(FLOAT(32), .compression = COMPRESSION_ADOBE_DEFLATE, .predictor = 3),
        PAGE(RGB, .samples = 5, .alpha = EXTRASAMPLE_UNASSALPHA, .format = SAMPLEFORMAT_INT,
             .compression = COMPRESSION_PACKBITS),
        PAGE(.bits = 2, .photometric = PHOTOMETRIC_PALETTE, .compression = COMPRESSION_ZSTD),
        PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX3, .fill_order = FILLORDER_LSB2MSB,
             .writing = {{TIFFTAG_GROUP3OPTIONS, 5},
                         {TIFFTAG_CLEANFAXDATA, 1},
                         {TIFFTAG_BADFAXLINES, 3},
                         {TIFFTAG_CONSECUTIVEBADFAXLINES, 2}}),
        PAGE(BILEVEL, .compression = COMPRESSION_CCITTFAX4, .writing = {{TIFFTAG_GROUP4OPTIONS, 0}}),
        PAGE(YCBCR(2, 2), .as_rgb = true, .compression = COMPRESSION_JPEG, TILED,
             .writing = {{TIFFTAG_YCBCRPOSITIONING, 2}}),
        PAGE(.samples = 3, .photometric = 77, .compression = COMPRESSION_LZMA),
        PAGE(.samples = 3, .photometric = PHOTOMETRIC_CIELAB, .compression = COMPRESSION_LERC),
    };
    FOR_EACH(page, pages) {
        context("page %td", page - pages);
        make_file("in.tif", "w", *page);
        see_file_printed(TIFFPRINT_NONE);
        subcontext("in full");
        see_file_printed(TIFFPRINT_STRIPS | TIFFPRINT_COLORMAP);
    }
}

static void set_descriptive_tags(TIFF *tiff) {
    static const uint16_t curve[] = {0, 100, 2000, 65535};
    TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, FILETYPE_PAGE | FILETYPE_REDUCEDIMAGE);
    TIFFSetField(tiff, TIFFTAG_THRESHHOLDING, THRESHHOLD_HALFTONE);
    TIFFSetField(tiff, TIFFTAG_ORIENTATION, ORIENTATION_RIGHTTOP);
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 118.11);
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 300.0);
    TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_CENTIMETER);
    TIFFSetField(tiff, TIFFTAG_XPOSITION, 0.5);
    TIFFSetField(tiff, TIFFTAG_YPOSITION, 2.0);
    TIFFSetField(tiff, TIFFTAG_PAGENUMBER, 1, 4);
    TIFFSetField(tiff, TIFFTAG_HALFTONEHINTS, 3, 1);
    TIFFSetField(tiff, TIFFTAG_MINSAMPLEVALUE, 1);
    TIFFSetField(tiff, TIFFTAG_MAXSAMPLEVALUE, 3);
    TIFFSetField(tiff, TIFFTAG_SMINSAMPLEVALUE, 1.0);
    TIFFSetField(tiff, TIFFTAG_SMAXSAMPLEVALUE, 2.0);
    TIFFSetField(tiff, TIFFTAG_TRANSFERFUNCTION, curve, curve, curve);
    TIFFSetField(tiff, TIFFTAG_INKSET, INKSET_CMYK);
    TIFFSetField(tiff, TIFFTAG_INKNAMES, 10, "C\0M\0Y\0K\t\xe9");
    TIFFSetField(tiff, TIFFTAG_DOTRANGE, 0, 3);
    TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, "100% \"text\"\nin two lines");
    TIFFSetField(tiff, TIFFTAG_WHITEPOINT, (float[]){0.3125f, 0.329f});
    TIFFSetField(tiff, TIFFTAG_REFERENCEBLACKWHITE, (float[]){0, 255, 128, 255, 128, 255});
    TIFFSetField(tiff, TIFFTAG_XMLPACKET, 7, "<x></x>");
    TIFFSetField(tiff, TIFFTAG_ICCPROFILE, 4, "abcd");
    TIFFSetField(tiff, TIFFTAG_PHOTOSHOP, 5, "8BIM");
    TIFFSetField(tiff, TIFFTAG_RICHTIFFIPTC, 8, "\x1c\2\0\0\2\0\2");
    TIFFSetField(tiff, TIFFTAG_STONITS, 179.5);
    TIFFSetField(tiff, TIFFTAG_DNGVERSION, "\1\4\0\0");
    TIFFSetField(tiff, TIFFTAG_COLORMATRIX1, 3, (float[]){-0.5f, 1, 2.25f});
    TIFFSetField(tiff, TIFFTAG_PIXAR_IMAGEFULLWIDTH, 4000000000u);
}

SCENARIO(print_descriptive_tags) {
    ON_REFERENCE {
        TIFF *tiff = open_file("in.tif", "w");
        Page page = PAGE(CMYK, .bits = 2);
        describe_page(tiff, page);
        set_descriptive_tags(tiff);
        write_pixels(tiff, page);
        TIFFClose(tiff);
    }
    see_file_printed(TIFFPRINT_NONE);
    context("with curves");
    see_file_printed(TIFFPRINT_CURVES);
}

SCENARIO(print_gdal_tags) {
    Entry entries[] = {ONE_STRIP(1, 1, 8, COMPRESSION_NONE, PHOTOMETRIC_MINISBLACK, 1),
                       {TIFFTAG_GDAL_METADATA, TIFF_ASCII, 2, 'm'},
                       {TIFFTAG_GDAL_NODATA, TIFF_ASCII, 2, '0'}};
    build_file("in.tif", "pixel", 6, entries, COUNT(entries));
    see_file_printed(TIFFPRINT_NONE);
}

SCENARIO(print_children) {
    uint64_t exif = 0;
    ON_REFERENCE {
        TIFF *tiff = open_file("in.tif", "w8");
        TIFFCreateEXIFDirectory(tiff);
        TIFFSetField(tiff, EXIFTAG_FNUMBER, 2.8);
        TIFFSetField(tiff, EXIFTAG_EXIFVERSION, "0231");
        TIFFSetField(tiff, EXIFTAG_FLASH, 16);
        TIFFWriteCustomDirectory(tiff, &exif);
        TIFFFreeDirectory(tiff);
        TIFFCreateDirectory(tiff);
        TIFFSetField(tiff, TIFFTAG_EXIFIFD, exif);
        TIFFSetField(tiff, TIFFTAG_SUBIFD, 1, (uint64_t[]){0});
        write_page(tiff, numbered_page(0));
        write_page(tiff, numbered_page(1));
        TIFFClose(tiff);
    }
    TIFF *tiff = open_file("in.tif", "r");
    see_printed(tiff, TIFFPRINT_NONE);
    context("EXIF");
    CHECK(TIFFReadEXIFDirectory(tiff, exif));
    see_printed(tiff, TIFFPRINT_NONE);
    TIFFClose(tiff);
}

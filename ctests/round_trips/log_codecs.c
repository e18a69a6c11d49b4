/* PixarLog and SGI's LogL and LogLuv, whose pseudo-tags choose the form of the caller's samples. */
#include "round_trip.h"

static Page in_form(Page page, uint32_t tag, int form) {
    page.writing[0] = page.reading[0] = (Setting){tag, form};
    return page;
}

SCENARIO(round_trip_pixarlog) {
    static const struct {
        uint16_t form, bits, format;
    } forms[] = {
        {PIXARLOGDATAFMT_8BIT, 8, 0}, {PIXARLOGDATAFMT_16BIT, 16, 0}, {PIXARLOGDATAFMT_FLOAT, 32, SAMPLEFORMAT_IEEEFP}};
    static const uint16_t sample_counts[] = {1, 3, 4};
    FOR_EACH(form, forms)
        FOR_EACH(samples, sample_counts) {
            Page page =
                PAGE(.compression = COMPRESSION_PIXARLOG, .bits = form->bits, .format = form->format,
                     .samples = *samples, .photometric = *samples > 1 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
            page = in_form(page, TIFFTAG_PIXARLOGDATAFMT, form->form);
            round_trip_layouts(page, STRIPS | SCANLINES | PLANES, LOSSY);
            page.writing[1] = (Setting){TIFFTAG_PIXARLOGQUALITY, 1};
            round_trip(page, "w", LOSSY);
        }
}

static void round_trip_sgilog(Page page, int form, Fidelity fidelity) {
    page = in_form(page, TIFFTAG_SGILOGDATAFMT, form);
    page.writing[1] = (Setting){TIFFTAG_SGILOGENCODE, SGILOGENCODE_NODITHER};
    round_trip_layouts(page, STRIPS | SCANLINES | TILES, fidelity);
}

SCENARIO(round_trip_logl) {
    Page page = PAGE(.compression = COMPRESSION_SGILOG, .photometric = PHOTOMETRIC_LOGL, FLOAT(32));
    round_trip_sgilog(page, SGILOGDATAFMT_FLOAT, LOSSY);
    page.bits = 16;
    page.format = SAMPLEFORMAT_INT;
    round_trip_sgilog(page, SGILOGDATAFMT_16BIT, LOSSLESS);
}

static void round_trip_logluv(uint16_t compression) {
    Page page =
        PAGE(.compression = compression, .photometric = PHOTOMETRIC_LOGLUV, .samples = 3, .smooth = true, FLOAT(32));
    round_trip_sgilog(page, SGILOGDATAFMT_FLOAT, LOSSY);
    page.bits = 16;
    page.format = SAMPLEFORMAT_INT;
    round_trip_sgilog(page, SGILOGDATAFMT_16BIT, LOSSY);
}

SCENARIO(round_trip_logluv_32) { round_trip_logluv(COMPRESSION_SGILOG); }

SCENARIO(round_trip_logluv_24) { round_trip_logluv(COMPRESSION_SGILOG24); }

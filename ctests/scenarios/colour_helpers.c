/* The conversions that callers drive pixel by pixel. */
#include <math.h>

#include "harness.h"

SCENARIO(ycbcr_to_rgb) {
    static float lumas[][3] = {{0.299f, 0.587f, 0.114f}, {0.2126f, 0.7152f, 0.0722f}};
    static float ranges[][6] = {{0, 255, 128, 255, 128, 255}, {16, 235, 128, 240, 128, 240}, {0, 255, 0, 255, 0, 255}};
    /* The manual has the caller allocate the tables right behind the struct. */
    size_t size = sizeof(TIFFYCbCrToRGB) + 4 * 256 + 2 * 256 * sizeof(int) + 3 * 256 * sizeof(int32_t);
    FOR_EACH(luma, lumas)
        FOR_EACH(range, ranges) {
            context("luma %td range %td", luma - lumas, range - ranges);
            uint32_t rgb[18 * 18][3];
            TIFFYCbCrToRGB *state = malloc(size);
            SEE(TIFFYCbCrToRGBInit(state, *luma, *range));
            for (uint32_t y = 0; y <= 255; y += 15) {
                for (size_t i = 0; i < COUNT(rgb); i++)
                    TIFFYCbCrtoRGB(state, y, i % 18 * 15, i / 18 * 15, rgb[i], rgb[i] + 1, rgb[i] + 2);
                SEE_BYTES(rgb, sizeof rgb);
            }
            TIFFYCbCrtoRGB(state, 999, -999, 999, rgb[0], rgb[0] + 1, rgb[0] + 2);
            SEE_AS("out of range", "%u %u %u", rgb[0][0], rgb[0][1], rgb[0][2]);
            free(state);
        }
}

SCENARIO(cielab_to_rgb) {
    static const TIFFDisplay display = {
        {{3.2406f, -1.5372f, -0.4986f}, {-0.9689f, 1.8758f, 0.0415f}, {0.0557f, -0.2040f, 1.0570f}},
        100,
        100,
        100,
        255,
        255,
        255,
        1,
        1,
        1,
        2.2f,
        2.2f,
        2.2f};
    static TIFFCIELabToRGB state;
    SEE(TIFFCIELabToRGBInit(&state, &display, (float[]){D65_X0, D65_Y0, D65_Z0}));
    SEE_AS("state", "%d %g %g %g", state.range, state.rstep, state.X0, state.Yr2r[750]);
    for (uint32_t lightness = 0; lightness <= 255; lightness += 17)
        for (int32_t a = -120; a <= 120; a += 60)
            for (int32_t b = -120; b <= 120; b += 60) {
                float x, y, z;
                uint32_t red, green, blue;
                context("%u %d %d", lightness, a, b);
                TIFFCIELabToXYZ(&state, lightness, a, b, &x, &y, &z);
                TIFFXYZToRGB(&state, x, y, z, &red, &green, &blue);
                SEE_AS("colour", "%.3f %.3f %.3f: %u %u %u", x, y, z, red, green, blue);
            }
}

static bool is_near(double found, double wanted, double tolerance) {
    return fabs(found - wanted) <= tolerance * fabs(wanted);
}

/* The reference hides these functions, so they are held to the encoding's definition. */
TEST(logluv_conversions) {
    CHECK(LogL16toY(0) == 0 && is_near(LogL16toY(64 * 256), exp2(0.5 / 256), 1e-9));
    CHECK(LogL16fromY(1, SGILOGENCODE_NODITHER) == 64 * 256);
    CHECK(LogL10toY(0) == 0 && is_near(LogL10toY(12 * 64), exp2(0.5 / 64), 1e-9));
    CHECK(LogL10fromY(1, SGILOGENCODE_NODITHER) == 12 * 64);
    double u = 0, v = 0;
    CHECK(uv_decode(&u, &v, uv_encode(U_NEU, V_NEU, SGILOGENCODE_NODITHER)) == 0);
    CHECK(is_near(u, U_NEU, 0.01) && is_near(v, V_NEU, 0.01));
    CHECK(uv_decode(&u, &v, -1) == -1);
    float colour[] = {0.4f, 0.5f, 0.3f}, wide[3], narrow[3];
    LogLuv32toXYZ(LogLuv32fromXYZ(colour, SGILOGENCODE_NODITHER), wide);
    LogLuv24toXYZ(LogLuv24fromXYZ(colour, SGILOGENCODE_NODITHER), narrow);
    for (int i = 0; i < 3; i++) CHECK(is_near(wide[i], colour[i], 0.04) && is_near(narrow[i], colour[i], 0.06));
    uint8_t rgb[3];
    XYZtoRGB24((float[]){0.25f, 0.25f, 0.25f}, rgb);
    for (int i = 0; i < 3; i++) CHECK(abs(rgb[i] - 128) <= 1);
}

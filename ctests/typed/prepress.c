/* The checker and TIFF/IT. */
#include "check.h"

TEST(the_checker_names_the_broken_rule) {
    write_picture("unsized.tif", picture_tags(COMPRESSION_NONE));
    TIFF *tif = open_file("unsized.tif", FTIFF_READ);
    FTIFFReport *report;
    FAILS(USAGE, "profile is 7", FTIFFCheck(tif, 7, 0, &report));
    OK(FTIFFCheck(tif, FTIFF_PROFILE_BASELINE, FTIFF_CHECK_TAGS_ONLY, &report));
    OK(FTIFFClose(tif));
    FTIFFVerdict verdict = {.struct_size = sizeof verdict};
    FTIFFFinding finding = {.struct_size = sizeof finding};
    OK(FTIFFGetVerdict(report, &verdict));
    OK(FTIFFGetFinding(report, 0, &finding));
    CHECK(!verdict.conforms && verdict.profile == FTIFF_PROFILE_BASELINE);
    CHECK(!strcmp(finding.rule, "baseline-resolution") && finding.is_error && !strcmp(finding.place, "IFD 0"));
    CHECK(strstr(finding.message, "XResolution") && strstr(finding.clause, "TIFF 6.0"));
    FAILS(NOT_FOUND, "no finding", FTIFFGetFinding(report, verdict.finding_count, &finding));

    FTIFFRule rule = {.struct_size = sizeof rule};
    for (size_t index = 0; !rule.id || strcmp(rule.id, finding.rule); index++) OK(FTIFFGetRule(index, &rule));
    CHECK(rule.profiles & 1 << FTIFF_PROFILE_BASELINE && !(rule.profiles & 1 << FTIFF_PROFILE_AUTO) && *rule.summary);
    FTIFFFreeReport(report);
}

static const FTIFFInk inks[] = {{"Cyan", {255, 0, 0, 0}},
                                {"Magenta", {0, 255, 0, 0}},
                                {"Yellow", {0, 0, 255, 0}},
                                {"Black", {0, 0, 0, 255}},
                                {"Gold", {0, 50, 200, 0}}};

/* One inch square: a window on the left, and gold on the right. */
static void write_line_work(void) {
    const FTIFFColor table[] = {{.transparent = 0xffff}, {.tints = {0, 0, 0, 0, 255}}};
    FTIFFITColors *colors = SIZED(FTIFFITColors, .inks = inks, .ink_count = 5, .table = table, .table_count = 2);
    FTIFFITSpec *spec = SIZED(FTIFFITSpec, .file_type = FTIFF_IT_LW, .level = FTIFF_PROFILE_IT_P1, .width = 40,
                              .height = 40, .x_resolution = 40);
    FTIFFTags *tags, *finished;
    FTIFFImage *image;
    FAILS(USAGE, "P1", FTIFFNewITTags(spec, colors, &tags));
    spec->level = FTIFF_PROFILE_IT_P2;
    OK(FTIFFNewITTags(spec, colors, &tags));
    TIFF *tif = open_file("page.lw", FTIFF_CREATE);
    OK(FTIFFBeginImage(tif, tags, NULL, &image));
    for (int y = 0; y < 40; y++) OK(FTIFFWriteRuns(image, (uint8_t[]){0, 1}, 2, (uint32_t[]){20, 20}, 2));
    OK(FTIFFFinishImage(image, &finished));
    OK(FTIFFAddPage(tif, finished));
    OK(FTIFFClose(tif));
    FTIFFFreeImage(image);
    FTIFFFreeTags(tags);
    FTIFFFreeTags(finished);
}

TEST(line_work_gives_back_its_runs_inks_and_type) {
    write_line_work();
    TIFF *tif = open_file("page.lw", FTIFF_READ);
    FTIFFPage *page = page_of(tif, 0);
    uint32_t type, level, lengths[2];
    uint8_t pixels[2], reduced[2][2][4];
    size_t count;
    expect_conformance(tif, FTIFF_PROFILE_AUTO, "TIFF/IT-LW/P2");
    OK(FTIFFIdentifyIT(tif, &type, &level));
    CHECK(type == FTIFF_IT_LW && level == FTIFF_PROFILE_IT_P2);
    OK(FTIFFReadRuns(page, 7, NULL, 0, NULL, 0, &count));
    FAILS(USAGE, "need 2 bytes", FTIFFReadRuns(page, 7, pixels, 1, lengths, 2, NULL));
    OK(FTIFFReadRuns(page, 7, pixels, 2, lengths, 2, NULL));
    CHECK(count == 2 && lengths[0] == 20 && lengths[1] == 20 && pixels[0] == 0 && pixels[1] == 1);

    FTIFFITColors colors = {.struct_size = sizeof colors};
    OK(FTIFFGetITColors(page, &colors));
    CHECK(colors.ink_count == 5 && !strcmp(colors.inks[4].name, "Gold") && !colors.image);
    CHECK(colors.table[0].transparent & 1 && colors.table[1].tints[4] == 255);

    FTIFFComposer *composer;
    OK(FTIFFNewPageComposer(page, SIZED(FTIFFComposeOptions, .max_size = 2, .output = FTIFF_OUTPUT_CMYK), &composer));
    OK(FTIFFCompose(composer, NULL, reduced, sizeof reduced, 0, NULL, NULL));
    CHECK(!memcmp(reduced[1][0], "\0\0\0\0", 4) && !memcmp(reduced[1][1], inks[4].cmyk, 4));
    FTIFFFreeComposer(composer);
    FTIFFFreePage(page);
    OK(FTIFFClose(tif));
}

/* Two inches by one, with the line work over a cyan picture in the right half. */
static void write_page_set(void) {
    FTIFFTags *tags;
    TIFF *picture_file = open_file("page.ct", FTIFF_CREATE), *tif = open_file("page.fp", FTIFF_CREATE);
    FTIFFITSpec *spec = SIZED(FTIFFITSpec, .file_type = FTIFF_IT_CT, .level = FTIFF_PROFILE_IT_P1, .width = 1,
                              .height = 1, .x_resolution = 1);
    OK(FTIFFNewITTags(spec, NULL, &tags));
    OK(FTIFFWritePage(picture_file, tags, NULL, (uint8_t[]){200, 0, 0, 0}, 4, 0, NULL, NULL));
    write_line_work();
    TIFF *line_work = open_file("page.lw", FTIFF_READ);
    FTIFFPage *pages[] = {page_of(picture_file, 0), page_of(line_work, 0)};
    const FTIFFPlacement placed[] = {{"PAGE.CT", pages[0], 1, 0}, {"page.lw", pages[1], 1, 0}};
    OK(FTIFFWriteFinalPage(tif, "page.fp", 2, 1, placed, 2));
    expect_conformance(tif, FTIFF_PROFILE_AUTO, "TIFF/IT-FP/P2");
    TIFF *files[] = {picture_file, line_work, tif};
    for (size_t at = 0; at < COUNT(files); at++) OK(FTIFFClose(files[at]));
    for (size_t at = 0; at < COUNT(pages); at++) FTIFFFreePage(pages[at]);
    FTIFFFreeTags(tags);
}

TEST(a_final_page_lists_its_components_and_is_composed_from_its_folder) {
    write_page_set();
    TIFF *tif = open_file("page.fp", FTIFF_READ);
    FTIFFFinalPage *final_page;
    FTIFFFinalPageInfo info = {.struct_size = sizeof info};
    FTIFFComponent component = {.struct_size = sizeof component};
    OK(FTIFFReadFinalPage(tif, &final_page));
    OK(FTIFFGetFinalPageInfo(final_page, &info));
    OK(FTIFFGetComponent(final_page, 1, &component));
    CHECK(info.component_count == 2 && info.width == 2 && info.height == 1 && !strcmp(info.name, "page.fp"));
    CHECK(!strcmp(component.name, "page.lw") && component.file_type == FTIFF_IT_LW && component.x == 1);
    FTIFFFreeFinalPage(final_page);

    FTIFFComposer *composer;
    FTIFFComposition composition = {.struct_size = sizeof composition};
    uint8_t row[4][5];
    OK(FTIFFNewComposer(tif, SIZED(FTIFFComposeOptions, .resolution = 2), NULL, NULL, &composer));
    OK(FTIFFGetComposition(composer, &composition));
    CHECK(composition.width == 4 && composition.height == 2 && composition.channels == 5 && !composition.missing);
    CHECK(composition.row_bytes == sizeof row && !strcmp(composition.inks[4].name, "Gold"));
    OK(FTIFFCompose(composer, &(FTIFFRegion){0, 1, 4, 1}, row, sizeof row, 0, NULL, NULL));
    CHECK(!memcmp(row, (uint8_t[4][5]){{0}, {0}, {200}, {0, 0, 0, 0, 255}}, sizeof row));
    FTIFFFreeComposer(composer);
    OK(FTIFFClose(tif));
}

static int32_t only_line_work(void *user, const FTIFFComponent *component, TIFF **tif) {
    *tif = component->file_type == FTIFF_IT_LW ? user : NULL;
    return 0;
}

TEST(a_resolver_supplies_components_and_a_missing_one_is_named) {
    write_page_set();
    TIFF *tif = open_file("page.fp", FTIFF_READ), *line_work = open_file("page.lw", FTIFF_READ);
    FTIFFComposeOptions *options = SIZED(FTIFFComposeOptions, .resolution = 2, .flags = FTIFF_COMPOSE_SKIP_MISSING);
    FTIFFComposition composition = {.struct_size = sizeof composition};
    FTIFFComposer *composer;
    uint8_t page[2][4][5];
    FAILS(IO, "PAGE.CT", FTIFFNewComposer(tif, NULL, only_line_work, line_work, &composer));
    OK(FTIFFNewComposer(tif, options, only_line_work, line_work, &composer));
    OK(FTIFFGetComposition(composer, &composition));
    OK(FTIFFCompose(composer, NULL, page, sizeof page, 0, NULL, NULL));
    CHECK(composition.missing_count == 1 && !strcmp(composition.missing[0], "PAGE.CT"));
    CHECK(page[0][2][0] == 0 && page[0][3][4] == 255);
    OK(FTIFFClose(line_work));
    FAILS(USAGE, "closed", FTIFFCompose(composer, NULL, page, sizeof page, 0, NULL, NULL));
    FTIFFFreeComposer(composer);
    OK(FTIFFClose(tif));
}

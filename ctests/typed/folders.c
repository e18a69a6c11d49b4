/* Checking a folder. */
#include "check.h"

#ifdef _WIN32
#include <direct.h>
#define mkdir(path, mode) _mkdir(path)
#else
#include <sys/stat.h>
#endif

static int32_t stop(void *user, double fraction) {
    (void)user, (void)fraction;
    return 1;
}

static void write_text(const char *path) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fputs("no picture", file) >= 0 && fclose(file) == 0);
}

TEST(a_folder_gives_a_report_or_an_error_for_each_tiff_file) {
    CHECK(mkdir("folder", 0700) == 0);
    write_picture("folder/a.tif", picture_tags(COMPRESSION_NONE));
    write_text("folder/b.tif");
    write_text("folder/c.txt");
    FTIFFFolderReport *report;
    FAILS(CANCELLED, "cancelled", FTIFFCheckFolder("folder", FTIFF_PROFILE_AUTO, 0, NULL, stop, NULL, &report));
    OK(FTIFFCheckFolder("folder", FTIFF_PROFILE_BASELINE, 0, NULL, NULL, NULL, &report));
    FTIFFFolderSummary summary = {.struct_size = sizeof summary};
    OK(FTIFFGetFolderSummary(report, &summary));
    CHECK(summary.file_count == 2 && summary.nonconforming == 1 && summary.unreadable == 1 && summary.skipped == 1);

    FTIFFCheckedFile file = {.struct_size = sizeof file};
    FTIFFVerdict verdict = {.struct_size = sizeof verdict};
    OK(FTIFFGetCheckedFile(report, 0, &file));
    OK(FTIFFGetVerdict(file.report, &verdict));
    CHECK(strstr(file.path, "a.tif") && !file.error && !verdict.conforms);
    OK(FTIFFGetCheckedFile(report, 1, &file));
    CHECK(!file.report && strstr(file.error, "not a TIFF file"));
    FAILS(NOT_FOUND, "no file 2", FTIFFGetCheckedFile(report, 2, &file));
    FTIFFFreeFolderReport(report);
}

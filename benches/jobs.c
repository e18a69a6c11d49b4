/* The table of whole jobs: the ferrotiff command beside libtiff's tools, as benches/jobs.txt lists them. */
#include <ctype.h>

#include "bench.h"

typedef struct {
    const char *path;
    Workload workload;
    int pages;
} Input;

static const Input INPUTS[] = {
    {"photo.tif", {"", RGB8, BY_STRIP, COMPRESSION_NONE, 0, 16}, 1},
    {"photo-lzw.tif", {"", RGB8, BY_STRIP, COMPRESSION_LZW, 2, 16}, 1},
    {"photo-jpeg.tif", {"", RGB8, BY_STRIP, COMPRESSION_JPEG, 0, 0}, 1},
    {"cmyk.tif", {"", CMYK8, BY_STRIP, COMPRESSION_LZW, 2, 16}, 1},
    {"plate.tif", {"", PLATE, BY_STRIP, COMPRESSION_CCITTFAX4, 0, 0}, 1},
    {"scans.tif", {"", SCAN, BY_STRIP, COMPRESSION_NONE, 0, 64}, 20},
    {"pages.tif", {"", SCAN, BY_STRIP, COMPRESSION_CCITTFAX4, 0, 0}, 100},
};

typedef struct {
    const char *name, *commands[2];
} Job;

static void make_input(const Input *input) {
    const Image *image = image_of(input->workload.image);
    uint8_t *pixels = malloc(image->size);
    TIFF *tiff = libraries[LIBTIFF].TIFFOpen(input->path, "w");
    REQUIRE(pixels && tiff);
    for (int page = 0; page < (options.quick && input->pages > 3 ? 3 : input->pages); page++) {
        arrange(&input->workload, image, pixels);
        write_page(&libraries[LIBTIFF], tiff, &input->workload, image, pixels);
    }
    libraries[LIBTIFF].TIFFClose(tiff);
    free(pixels);
}

static void run_shell(const char *command) {
    if (system(command)) fail(__FILE__, __LINE__, command);
}

static void clear_outputs(void *data) {
    static const char IN_PLACE[] = "in place";
    const char *ending = strstr(((Job *)data)->name, IN_PLACE);
    run_shell(ending && !strcmp(ending, IN_PLACE) ? "rm -rf out* && cp pages.tif out.tif" : "rm -rf out*");
}

static void run_job(int side, void *data) { run_shell(((Job *)data)->commands[side]); }

static const char *trimmed(char *text) {
    REQUIRE(text);
    for (size_t length = strlen(text); length && isspace((unsigned char)text[length - 1]);) text[--length] = 0;
    return text + strspn(text, " ");
}

static void export_number(const char *name, uint32_t number) {
    char text[16];
    snprintf(text, sizeof text, "%u", number);
    REQUIRE(!setenv(name, text, 1));
}

static void measure(Job job) {
    double seconds[2], floor[2];
    time_both((Task){clear_outputs, run_job, &job}, seconds);
    /* No job can beat starting a program that copies its result. */
    run_shell("mkdir result && { mv out* result 2>/dev/null || true; }");
    Job copy = {"", {"cp -r result out", "cp -r result out"}};
    time_both((Task){clear_outputs, run_job, &copy}, floor);
    run_shell("rm -rf result out*");
    printf("| %-41s | %10.1f | %12.1f | %8.2f | %7.1f |\n", job.name, seconds[LIBTIFF] * 1e3, seconds[FERROTIFF] * 1e3,
           seconds[LIBTIFF] / seconds[FERROTIFF], floor[0] * 1e3);
}

void report_jobs(void) {
    FILE *list = fopen(options.jobs, "r");
    REQUIRE(list);
    printf("\nWhole commands, which use all cores; the time that cp takes to copy the result.\n\n"
           "| %-41s | libtiff ms | ferrotiff ms | Speed-up |   cp ms |\n"
           "|---|--:|--:|--:|--:|\n",
           "Job");
    export_number("WIDTH", image_of(RGB8)->width);
    export_number("HEIGHT", image_of(RGB8)->height);
    bool has_inputs = false;
    for (char line[1024]; fgets(line, sizeof line, list);) {
        if (*line == '#' || *line == '\n') continue;
        Job job = {.name = trimmed(strtok(line, "|"))};
        for (int side = LIBTIFF; side <= FERROTIFF; side++) job.commands[side] = trimmed(strtok(NULL, "|"));
        if (!strcasestr(job.name, options.only) && strcasecmp(options.only, "jobs")) continue;
        for (size_t i = 0; i < COUNT(INPUTS) && !has_inputs; i++) make_input(&INPUTS[i]);
        has_inputs = true;
        measure(job);
    }
    for (size_t i = 0; i < COUNT(INPUTS); i++) remove(INPUTS[i].path);
    fclose(list);
}

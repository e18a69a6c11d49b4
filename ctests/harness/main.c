/* Runs the registered tests, each in a process of its own so that a crash or a global setting affects no other. */
#include <unistd.h>

#include "harness.h"
#include "system.h"
#include "verdict.h"

static const char USAGE[] = "usage: ctests [-acklvx] REFERENCE.so FERROTIFF.so [PART_OF_A_NAME...]\n"
                            "  -a  show all faults of a test, not just the first few\n"
                            "  -c  run on ferrotiff alone and compare nothing, as for Valgrind\n"
                            "  -k  keep the files that the tests write\n"
                            "  -l  list the tests\n"
                            "  -v  print the transcripts\n"
                            "  -x  run all tests but those named\n";

enum { MAX_TESTS = 1024 };
static const char *const LIBRARY_NAMES[] = {"reference", "ferrotiff"};
static Test tests[MAX_TESTS];
static size_t test_count, faults_shown = 4;
static bool keep_files, verbose, candidate_only, leaves_out;

void register_test(Test test) {
    if (test_count == MAX_TESTS) abort();
    tests[test_count++] = test;
}

/* A job's number is twice the test's, plus its side. */
static void run_in_child(size_t job, Transcript *transcript) {
    const Test *test = &tests[job / 2];
    record_into(transcript);
    use_library(job % 2);
    collect_messages();
    ON_REFERENCE collect_messages();
    test->body();
    if (transcript->count) SEE_AS("messages after the last step", "end");
    transcript->finished = true;
    free_transcript(transcript); /* or a leak check scans all of it */
    _exit(0);
}

static size_t run_on(const Test *test, Side side, Transcript *transcript) {
    char folder[256];
    snprintf(folder, sizeof folder, "%s.%s", test->name, LIBRARY_NAMES[side]);
    fflush(stdout);
    const char *failure = run_apart(run_in_child, 2 * (test - tests) + side, folder, transcript);
    if (verbose) print_transcript(LIBRARY_NAMES[side], transcript);
    return judge_run(LIBRARY_NAMES[side], transcript, failure, faults_shown);
}

static bool passes(const Test *test) {
    bool compared = test->compared && !candidate_only;
    Transcript *reference = compared ? new_transcript() : NULL, *candidate = new_transcript();
    size_t faults = compared ? run_on(test, REFERENCE, reference) : 0;
    faults += run_on(test, CANDIDATE, candidate);
    if (compared) faults += judge_difference(reference, candidate, faults_shown);
    if (faults) printf("FAILED %s (%zu of %zu steps)\n\n", test->name, faults, candidate->count);
    if (compared) free_transcript(reference);
    free_transcript(candidate);
    return !faults;
}

static bool is_chosen(const Test *test, char **parts) {
    for (char **part = parts; *part; part++)
        if (strstr(test->name, *part)) return !leaves_out;
    return leaves_out || !*parts;
}

static int by_name(const void *a, const void *b) { return strcmp(((const Test *)a)->name, ((const Test *)b)->name); }

int main(int argc, char **argv) {
    qsort(tests, test_count, sizeof *tests, by_name);
    for (int option; (option = getopt(argc, argv, "acklvx")) != -1;) {
        if (option == 'a') faults_shown = SIZE_MAX;
        if (option == 'c') candidate_only = true;
        if (option == 'k') keep_files = true;
        if (option == 'v') verbose = true;
        if (option == 'x') leaves_out = true;
        if (option == '?') return fputs(USAGE, stderr), 2;
        if (option != 'l') continue;
        for (size_t i = 0; i < test_count; i++) puts(tests[i].name);
        return 0;
    }
    if (argc - optind < 2) return fputs(USAGE, stderr), 2;
    load_library(REFERENCE, argv[optind]);
    load_library(CANDIDATE, argv[optind + 1]);
    resume_job(run_in_child);

    const char *folder = enter_new_folder();
    int passed = 0, failed = 0;
    for (const Test *test = tests; test < tests + test_count; test++)
        if (is_chosen(test, argv + optind + 2)) *(passes(test) ? &passed : &failed) += 1;
    if (keep_files) printf("The files are in %s\n", folder);
    else remove_folder(folder);
    printf("%d passed, %d failed\n", passed, failed);
    return failed || !passed;
}

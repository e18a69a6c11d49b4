/* Runs random programs on libtiff and on ferrotiff, and shrinks each on which they differ to its shortest form. */
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"
#include "program.h"
#include "system.h"

static const char USAGE[] = "usage: sequences REFERENCE.so FERROTIFF.so COUNT [FIRST_SEED]\n";

enum { SECONDS_FOR_A_PROGRAM = 5, MOST_SHOWN = 16, MOST_KINDS = 4096 };
static Transcript *runs[2];

/* Each run has a process of its own, since libtiff crashes on some programs. */
static void run_on(Side side, const Program *program) {
    runs[side]->count = runs[side]->text_used = runs[side]->finished = 0;
    fflush(stdout);
    pid_t child = fork();
    if (!child) {
        /* The C library reports it when libtiff corrupts its heap. */
        if (side == REFERENCE) close(STDERR_FILENO), open("/dev/null", O_WRONLY);
        alarm(SECONDS_FOR_A_PROGRAM);
        record_into(runs[side]);
        use_library(side);
        execute(program);
        runs[side]->finished = true;
        _exit(0);
    }
    if (child < 0 || waitpid(child, NULL, 0) < 0) perror("fork"), exit(2);
}

static bool agree(const Step *wanted, const Step *found) {
    /* libtiff fails some calls without saying why, where ferrotiff does say. */
    bool is_explained = found->error && !strcmp(found->value, "-1");
    return !strcmp(wanted->key, found->key) && !strcmp(wanted->value, found->value) &&
           (wanted->error == found->error || is_explained) && (!found->warning || wanted->warning || wanted->error);
}

/* The number of the first call on which the libraries differ, or -1. Where libtiff crashes, ferrotiff must not. */
static long first_difference(const Program *program) {
    run_on(REFERENCE, program);
    run_on(CANDIDATE, program);
    const Transcript *wanted = runs[REFERENCE], *found = runs[CANDIDATE];
    size_t same = 0;
    while (same < wanted->count && same < found->count && agree(&wanted->steps[same], &found->steps[same])) same++;
    bool is_same = same == wanted->count && found->finished && (same == found->count || !wanted->finished);
    return is_same ? -1 : (long)same;
}

static bool adopt_if_differing(Program *program, const Program *smaller) {
    if (first_difference(smaller) < 0) return false;
    *program = *smaller;
    return true;
}

static bool shrink_once(Program *program) {
    bool has_shrunk = false;
    for (size_t run = 4; run > 0; run--) {
        for (size_t start = program->count; start-- > 0;) {
            if (start + run > program->count) continue;
            Program smaller = *program;
            smaller.count -= run;
            memmove(smaller.instructions + start, program->instructions + start + run,
                    (smaller.count - start) * sizeof(Instruction));
            has_shrunk |= adopt_if_differing(program, &smaller);
        }
    }
    for (size_t choice = 0; choice < 2 * program->count; choice++) {
        Program plainer = *program;
        Instruction *instruction = &plainer.instructions[choice / 2];
        uint32_t *number = choice % 2 ? &instruction->second : &instruction->first;
        if (*number == 0) continue;
        *number = 0;
        has_shrunk |= adopt_if_differing(program, &plainer);
    }
    return has_shrunk;
}

/* A key is the place in the source, the context in brackets, and the call. */
static const char *call_of(const Step *step) { return strchr(step->key, '['); }

static void print_outcome(const char *library, const Transcript *run, size_t at) {
    const Step *step = &run->steps[at];
    if (at == run->count) printf("    %s: %s\n", library, run->finished ? "the end" : "a crash");
    else printf("    %s: %s = %s  %s\n", library, call_of(step), step->value, step->message);
}

static void print_difference(uint64_t seed, size_t at) {
    printf("seed %llu:\n", (unsigned long long)seed);
    for (const Step *step = runs[REFERENCE]->steps; step < runs[REFERENCE]->steps + at; step++)
        if (!strncmp(call_of(step), "[] ", 3))
            printf("  %s = %s%s\n", call_of(step) + 3, step->value, step->error ? ", with an error" : "");
    print_outcome("reference", runs[REFERENCE], at);
    print_outcome("ferrotiff", runs[CANDIDATE], at);
}

/* Whether no earlier program shrank to the same actions. */
static bool is_new_kind(const Program *program) {
    static uint64_t kinds[MOST_KINDS];
    static size_t count;
    uint64_t kind = 0;
    for (size_t i = 0; i < program->count; i++) kind = kind * 31 + program->instructions[i].action + 1;
    for (size_t i = 0; i < count; i++)
        if (kinds[i] == kind) return false;
    kinds[count++ % MOST_KINDS] = kind;
    return true;
}

int main(int argc, char **argv) {
    if (argc < 4) return fputs(USAGE, stderr), 2;
    for (Side side = REFERENCE; side <= CANDIDATE; side++) {
        load_library(side, argv[1 + side]);
        use_library(side);
        collect_messages();
        runs[side] = new_transcript();
    }
    uint64_t count = strtoull(argv[3], NULL, 10), first = argc > 4 ? strtoull(argv[4], NULL, 10) : 0;
    char folder[4096];
    snprintf(folder, sizeof folder, "%s/ferrotiff-sequences-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (!mkdtemp(folder) || chdir(folder)) return perror(folder), 2;

    size_t failed = 0, shown = 0, calls = 0, crashes = 0;
    for (uint64_t seed = first; seed < first + count; seed++) {
        Program program = generate(seed);
        bool differs = first_difference(&program) >= 0;
        calls += runs[REFERENCE]->count;
        crashes += !runs[REFERENCE]->finished;
        failed += differs;
        if (!differs || shown == MOST_SHOWN) continue;
        while (shrink_once(&program)) continue;
        long at = first_difference(&program);
        if (at >= 0 && is_new_kind(&program)) print_difference(seed, at), shown++;
    }
    unlink("file.tif");
    rmdir(folder);
    printf("%zu results compared; the reference crashed on %zu programs\n", calls, crashes);
    printf("%zu passed, %zu failed\n", (size_t)count - failed, failed);
    return failed || !count;
}

#include "verdict.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_outcome(const char *library, const Step *step) {
    printf("      %s: %s", library, step ? step->value : "(no such step)");
    if (step && (step->error || step->warning)) printf("  <%s %s>", step->error ? "error" : "warning", step->message);
    printf("\n");
}

void print_transcript(const char *library, const Transcript *run) {
    for (const Step *step = run->steps; step < run->steps + run->count; step++) {
        printf("  %s", step->key);
        print_outcome(library, step);
    }
}

size_t judge_run(const char *library, const Transcript *run, const char *failure, size_t shown) {
    size_t faults = 0;
    for (const Step *step = run->steps; step < run->steps + run->count; step++) {
        if (step->kind != STEP_BROKEN || faults++ >= shown) continue;
        printf("  %s\n", step->key);
        print_outcome(library, step);
    }
    const char *last = run->count ? run->steps[run->count - 1].key : "the start";
    if (failure) printf("  %s: %s after %s\n", library, failure, last);
    else if (!run->count) printf("  %s: nothing was recorded\n", library);
    else if (!run->finished && !faults) printf("  %s: exited after %s\n", library, last);
    else return faults;
    return faults + 1;
}

static int by_key_then_order(const void *left, const void *right) {
    const Step *a = *(const Step *const *)left, *b = *(const Step *const *)right;
    int order = strcmp(a->key, b->key);
    return order ? order : (a > b) - (a < b);
}

static const Step **sorted_steps(const Transcript *run) {
    const Step **steps = malloc((run->count + 1) * sizeof *steps);
    for (size_t i = 0; i < run->count; i++) steps[i] = &run->steps[i];
    qsort(steps, run->count, sizeof *steps, by_key_then_order);
    return steps;
}

/* Pairs steps by key and not by position, so that one extra step does not put all later ones out of line. */
static const Step **partners_of(const Transcript *reference, const Transcript *candidate) {
    const Step **wanted = sorted_steps(reference), **found = sorted_steps(candidate);
    const Step **partners = calloc(reference->count + 1, sizeof *partners);
    for (size_t i = 0, j = 0; i < reference->count && j < candidate->count;) {
        int order = strcmp(wanted[i]->key, found[j]->key);
        if (!order) partners[wanted[i] - reference->steps] = found[j];
        i += order <= 0;
        j += order >= 0;
    }
    free(wanted);
    free(found);
    return partners;
}

static bool agrees(const Step *wanted, const Step *found) {
    if (wanted->kind == STEP_REFUSAL && !strcmp(wanted->value, "refused"))
        return !strcmp(found->value, "succeeded") || found->error || !wanted->error;
    /* libtiff sometimes returns -1 without saying why. */
    if (!strcmp(wanted->value, "-1") && !strcmp(found->value, "-1") && found->error) return true;
    bool new_warning = found->warning && !wanted->warning && !wanted->error;
    return !strcmp(wanted->value, found->value) && wanted->error == found->error && !new_warning;
}

size_t judge_difference(const Transcript *reference, const Transcript *candidate, size_t shown) {
    const Step **partners = partners_of(reference, candidate);
    size_t faults = 0;
    for (size_t i = 0; i < reference->count; i++) {
        const Step *wanted = &reference->steps[i], *found = partners[i];
        /* judge_run reports a broken condition, and the early end that leaves steps out. */
        bool reported = found ? found->kind == STEP_BROKEN : !candidate->finished;
        if (reported || (found && agrees(wanted, found)) || faults++ >= shown) continue;
        printf("  %s\n", wanted->key);
        print_outcome("reference", wanted);
        print_outcome("ferrotiff", found);
    }
    free(partners);
    return faults;
}

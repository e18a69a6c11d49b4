/* Judges transcripts. Each function prints the faults that it finds, up to a limit, and returns their number. */
#ifndef VERDICT_H
#define VERDICT_H

#include "transcript.h"

/* Broken conditions, a crash, or no step at all. `failure` is from run_apart. */
size_t judge_run(const char *library, const Transcript *run, const char *failure, size_t shown);
/* Steps of the reference that the candidate lacks or answers otherwise. */
size_t judge_difference(const Transcript *reference, const Transcript *candidate, size_t shown);
void print_transcript(const char *library, const Transcript *run);

#endif

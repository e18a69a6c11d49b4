/* What the runner needs of the operating system. system.c has it for Unix, and ../windows/system.c for Windows. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "transcript.h"

enum { SECONDS_ALLOWED = 300 };

/* Ends the process if the library cannot be loaded. */
void *open_library(const char *path);
void *find_symbol(void *library, const char *name);

Transcript *new_transcript(void);
void free_transcript(Transcript *transcript);

/* Fills the transcript, and ends its process. */
typedef void (*Job)(size_t number, Transcript *transcript);

/* Runs the job in a process of its own, in a new folder. Returns NULL, or in words how that process failed. */
const char *run_apart(Job job, size_t number, const char *folder, Transcript *transcript);
/* Where there is no `fork`, `run_apart` starts the program again, and this call then runs the job. */
void resume_job(Job job);

/* Makes a temporary folder the current one, and returns its path. */
const char *enter_new_folder(void);
void remove_folder(const char *path);

#endif

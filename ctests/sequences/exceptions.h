/* The calls that a program leaves out, because docs/compatibility.md lists a difference there. */
#ifndef EXCEPTIONS_H
#define EXCEPTIONS_H

#include "session.h"

bool is_excepted(const Session *session, Instruction instruction);

#endif

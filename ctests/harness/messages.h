/* What the libraries said through their global handlers. */
#ifndef MESSAGES_H
#define MESSAGES_H

typedef struct {
    int errors, warnings;
    char last[256]; /* the last error, or else the last warning */
} Messages;

/* Installs the handlers in the library in use. */
void collect_messages(void);
/* Puts back the handlers that it started with. */
void restore_default_handlers(void);
/* Returns the messages since the last call, and forgets them. */
Messages take_messages(void);

#endif

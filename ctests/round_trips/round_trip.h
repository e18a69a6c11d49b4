/* Sends a page both ways: ferrotiff writes and the reference reads, then the reference writes and ferrotiff reads. */
#ifndef ROUND_TRIP_H
#define ROUND_TRIP_H

#include "observe.h"

typedef enum {
    LOSSLESS, /* every reader gives back the pixels that were written */
    LOSSY,    /* both decode a file alike, and ferrotiff's file is about as faithful as the reference's */
} Fidelity;

/* The layouts to try. Planes and the reversed fill order are varied within the first three. */
enum { STRIPS = 1, SCANLINES = 2, TILES = 4, PLANES = 8, FILL_ORDERS = 16, ALL_LAYOUTS = 31 };

void round_trip(Page page, const char *mode, Fidelity fidelity);
/* Each layout in both byte orders. Size, fill order and BigTIFF take turns, to keep the product small. */
void round_trip_layouts(Page page, int layouts, Fidelity fidelity);

#endif

/* usage: proj PROJ.dll LIBTIFF_NAME GRID...    prints the heights that PROJ takes from each grid of gdal.c */
#include "peer.h"

#include <math.h>

int main(int count, char **arguments) {
    enum { FORWARD = 1 };
    const size_t none = 0, one = 1;
    const double degree = atan(1) / 45;
    REQUIRE(count > 3);
    load_peer(arguments[1], arguments[2]);
    for (int at = 3; at < count; at++) {
        char definition[2 * MAX_PATH];
        snprintf(definition, sizeof definition, "+proj=vgridshift +multiplier=1 +grids=%s", arguments[at]);
        void *shift = CALL(void *, proj_create, NULL, definition);
        REQUIRE(shift);
        for (int point = 0; point < 50; point++) {
            double x = (0.3 + 0.59 * point) * degree, y = (59.7 - 0.38 * point) * degree, z = 0;
            CALL(size_t, proj_trans_generic, shift, FORWARD, &x, none, one, &y, none, one, &z, none, one, NULL, none,
                 none);
            REQUIRE(z > 0 && z < 256);
            printf("%.6f\n", z);
        }
        CALL(void *, proj_destroy, shift);
    }
    return 0;
}

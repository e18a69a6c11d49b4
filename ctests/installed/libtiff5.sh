#!/bin/sh
# A program with the prototypes and symbol versions of libtiff 4.0 to 4.4 runs on libtiff.so.5.
# shellcheck disable=SC2086 # flags are lists of words
cc $WARNINGS -o old "$SOURCE/ctests/installed/programs/libtiff5.c" "$PREFIX/lib/libtiff.so.5" -Wl,-rpath,"$PREFIX/lib"
readelf -d old | grep 'NEEDED.*\[libtiff\.so\.5\]'
test "$(nm -D old | grep -o '@LIBTIFF.*' | sort -u)" = @LIBTIFF_4.0
./old

exports() { nm -D --defined-only "$PREFIX/lib/$1" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort; }
exports libtiff.so.5 >five.txt
exports libtiff.so.6 >six.txt
diff five.txt six.txt

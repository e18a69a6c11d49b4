#!/bin/sh
# A source that libtiff's headers accept compiles against ours, in each dialect.
# shellcheck disable=SC2086 # flags are lists of words
program=$SOURCE/ctests/installed/programs/dialects.c
for compiler in "cc -std=c89" "cc -std=c99" "cc -std=c17" "c++ -x c++ -std=c++98" "c++ -x c++ -std=c++20"; do
    $compiler $WARNINGS -Wno-deprecated-declarations -fsyntax-only "$program"
    $compiler $WARNINGS -Wno-deprecated-declarations -pedantic -DWITH_VERSION -I"$PREFIX/include" -o dialects "$program" \
        -L"$PREFIX/lib" -ltiff -Wl,-rpath,"$PREFIX/lib"
    ./dialects
    for header in "$PREFIX"/include/*.h; do
        printf '#include "%s"\nint main(void) { return 0; }\n' "$header" >alone.c
        $compiler $WARNINGS -pedantic -fsyntax-only alone.c
    done
done

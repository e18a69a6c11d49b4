#!/bin/sh
# Both packages give a program that runs on the installed library, shared or fully static.
# shellcheck disable=SC2046,SC2086 # flags are lists of words
test "$(pkg-config --modversion libtiff-4)" = 4.7.2
for package in libtiff-4 ferrotiff; do
    cc $WARNINGS -o shared "$SOURCE/examples/demo.c" $(pkg-config --cflags --libs $package) -Wl,-rpath,"$PREFIX/lib"
    ./shared >out.txt
    grep ferrotiff out.txt

    cc $WARNINGS -static -o static "$SOURCE/examples/demo.c" $(pkg-config --static --cflags --libs $package)
    test "$(readelf -d static | grep -c NEEDED)" = 0
    ./static >out.txt
    grep ferrotiff out.txt
done

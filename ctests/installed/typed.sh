#!/bin/sh
# The C and the C++ example of ferrotiff.h build against the installation, and give the right pixels.
# shellcheck disable=SC2046,SC2086 # flags are lists of words
cc $WARNINGS -pedantic -o c "$SOURCE/examples/typed.c" $(pkg-config --cflags --libs ferrotiff) -Wl,-rpath,"$PREFIX/lib"
./c xor.tif >out.txt
grep '322 TileWidth' out.txt
grep 'RGBA at 250, 240: 10 10 10 255' out.txt

c++ -std=c++17 $WARNINGS -pedantic -pthread -o cpp "$SOURCE/examples/typed.cpp" \
    $(pkg-config --cflags --libs ferrotiff) -Wl,-rpath,"$PREFIX/lib"
test "$(./cpp xor.tif)" = "mean gray: 126.647"

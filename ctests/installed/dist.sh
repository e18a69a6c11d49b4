#!/bin/sh
# The tarball works wherever it is unpacked.
# shellcheck disable=SC2046 # flags are lists of words
mkdir moved
tar -xzf "$DIST" -C moved --strip-components 1
grep '^======== ' moved/share/doc/ferrotiff/THIRD-PARTY-LICENSES
export PKG_CONFIG_PATH="$PWD/moved/lib/pkgconfig"
cc -o demo "$SOURCE/examples/demo.c" $(pkg-config --cflags --libs ferrotiff) -Wl,-rpath,"$(pkg-config --variable=libdir ferrotiff)"
ldd demo | grep "$PWD/moved"
./demo

cmake -S "$SOURCE/ctests/installed/project" -B project -DWAY=ferrotiff -DCMAKE_PREFIX_PATH="$PWD/moved"
cmake --build project --target demo
ldd project/demo | grep "$PWD/moved"

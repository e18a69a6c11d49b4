#!/bin/sh
# Where `make install` puts things, and what it refuses to replace.
unset PREFIX
install_with() { make -C "$SOURCE" -o all -o notices install BUILD="$BUILD" "$@"; }

install_with DESTDIR="$PWD/default"
test "$(ls default)" = opt
test -f default/opt/ferrotiff/lib/libtiff.so.6
install_with DESTDIR="$PWD/default"

install_with DESTDIR="$PWD/staged" PREFIX=/usr LIBDIR=/usr/lib/arch
grep -x 'libdir=/usr/lib/arch' staged/usr/lib/arch/pkgconfig/libtiff-4.pc
test "$(grep -rlF "$PWD" staged | wc -l)" = 0
cmake -S "$SOURCE/ctests/installed/project" -B project -DWAY=ferrotiff -Dferrotiff_DIR="$PWD/staged/usr/lib/arch/cmake/ferrotiff"
cmake --build project --target demo
project/demo

mkdir -p occupied/lib
echo "another library" >occupied/lib/libtiff.so.6.0.0
ln -s libtiff.so.6.0.0 occupied/lib/libtiff.so.6
if install_with PREFIX="$PWD/occupied"; then exit 1; fi
test "$(find occupied ! -type d | wc -l)" = 2
install_with PREFIX="$PWD/occupied" OVERWRITE=1
grep -q ferrotiff occupied/lib/libtiff.so.6
grep -x "another library" occupied/lib/libtiff.so.6.0.0

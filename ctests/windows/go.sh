#!/bin/sh
# The tests of the Go binding, on the DLL.
case $PROCESSOR in x86_64) architecture=amd64 ;; i686) architecture=386 ;; esac
cp -R "$SOURCE/bindings/go" binding && cd binding || exit
# Go's cache does not see a changed header, but it sees the flags.
GOOS=windows GOARCH=$architecture CGO_ENABLED=1 CC="$PROCESSOR-w64-mingw32-gcc" PKG_CONFIG_PATH="$PREFIX/lib/pkgconfig" \
    CGO_CFLAGS="-O2 -Werror -DHEADERS_CHECKSUM=$(cat "$PREFIX"/include/* | cksum | tr -d ' ')" go test -c -o tests.exe
FERROTIFF_REFERENCE="Z:$PROGRAMS/reference.exe" FERROTIFF_INCLUDE="Z:$PREFIX/include" wine tests.exe -test.v >results || {
    cat results && exit 1
}
echo "$(grep -c '^--- PASS' results) tests passed"

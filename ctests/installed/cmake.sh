#!/bin/sh
# Each way to ask CMake for the library finds the installed one, though a later prefix has another libtiff's package.
# A newer FindTIFF takes such a package before it looks for files. CMAKE chooses the CMake to try.
mkdir -p other/lib/cmake/tiff
echo 'message(FATAL_ERROR "another libtiff was picked")' >other/lib/cmake/tiff/TiffConfig.cmake
echo 'set(PACKAGE_VERSION 4.7.2)
set(PACKAGE_VERSION_COMPATIBLE TRUE)' >other/lib/cmake/tiff/TiffConfigVersion.cmake

for way in ferrotiff TIFF Tiff; do
    "${CMAKE:-cmake}" -S "$SOURCE/ctests/installed/project" -B $way.build -DWAY=$way -DCMAKE_PREFIX_PATH="$PREFIX;$PWD/other"
    "${CMAKE:-cmake}" --build $way.build
    for demo in "$way".build/*demo; do
        "$demo" >out.txt
        grep ferrotiff out.txt
    done
    $way.build/streams
done

#!/bin/sh
# find_package(ferrotiff) and CMake's own find_package(TIFF) both find the installed library.
for way in ferrotiff TIFF; do
    cmake -S "$SOURCE/ctests/installed/project" -B $way -DWAY=$way -DCMAKE_PREFIX_PATH="$PREFIX"
    cmake --build $way
    $way/demo >out.txt
    grep ferrotiff out.txt
    $way/streams
done
ferrotiff/static_demo

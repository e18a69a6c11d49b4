#!/bin/sh
# A project finds the library in each way that CMake has, and the library's own build calls no tool of Unix.
for way in ferrotiff TIFF Tiff; do
    cmake -S "$SOURCE/ctests/installed/project" -B $way.build -G Ninja --toolchain "$SOURCE/tools/platforms/mingw.cmake" \
        -DPROCESSOR="$PROCESSOR" -DWAY=$way -DCMAKE_PREFIX_PATH="$PREFIX" -DCMAKE_EXE_LINKER_FLAGS=-static
    cmake --build $way.build
    for demo in "$way".build/*demo.exe; do
        wine "$demo" >out.txt
        grep ferrotiff out.txt
    done
    wine $way.build/streams.exe
done
WINEPATH='' wine ferrotiff.build/static_demo.exe

ninja -C "$BUILD/obj/$PROCESSOR-pc-windows-gnu" -t commands >commands.txt
grep cargo commands.txt
test "$(grep -cE '(^|[ /-])(g?make|sh|bash|objcopy|sed|awk) |tools/' commands.txt)" = 0
echo "the DLL, the static library and the streams work from CMake"

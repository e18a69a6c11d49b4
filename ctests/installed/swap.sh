#!/bin/sh
# Programs built against the system's libtiff run on ours unchanged.
cc -o demo "$SOURCE/examples/demo.c" -ltiff
./demo >system.txt
test "$(grep -c ferrotiff system.txt)" = 0
LD_LIBRARY_PATH="$PREFIX/lib" ./demo >ours.txt 2>complaints.txt
grep ferrotiff ours.txt
test ! -s complaints.txt

c++ -o streams "$SOURCE/ctests/installed/programs/streams.cpp" -ltiffxx -ltiff
LD_LIBRARY_PATH="$PREFIX/lib" ldd streams | grep "$PREFIX/lib/libtiffxx.so.6"
LD_LIBRARY_PATH="$PREFIX/lib" ./streams

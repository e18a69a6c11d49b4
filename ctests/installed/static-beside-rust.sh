#!/bin/sh
# The archive shows only the C interface, so it links beside another Rust library.
nm -g --defined-only "$PREFIX/lib/libtiff.a" | awk 'NF == 3 { print $3 }' >symbols.txt
grep -x TIFFOpen symbols.txt
test "$(grep -cvE '^(_?TIFF|FTIFF|LogL|XYZtoRGB24|uv_..code)' symbols.txt)" = 0

echo '#[no_mangle] pub extern "C" fn other() -> bool { std::panic::catch_unwind(|| println!()).is_ok() }' >other.rs
rustc --edition 2021 --crate-type staticlib other.rs
cc -I"$PREFIX/include" -o demo "$SOURCE/examples/demo.c" -Wl,-u,other libother.a "$PREFIX/lib/libtiff.a" -lpthread -ldl -lm
./demo

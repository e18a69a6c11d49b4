#!/bin/sh
# FetchContent builds the library from a git URL. The repository holds what `cargo package` packed, so that one Rust
# build, unoptimised for speed, shows that the crate is complete as well.
cargo package --manifest-path "$SOURCE/Cargo.toml" --target-dir packed --no-verify --allow-dirty
mkdir repository
tar -xzf packed/package/ferrotiff-*.crate -C repository --strip-components 1
git -C repository init -q
git -C repository add -A
git -C repository -c user.name=test -c user.email=test@example.com commit -q -m Package

export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off
cmake -S "$SOURCE/ctests/installed/project" -B fetched -DWAY=FetchContent -DURL="file://$PWD/repository" \
    -DTAG="$(git -C repository rev-parse HEAD)" -DCMAKE_INSTALL_LIBDIR=lib64
cmake --build fetched
for demo in demo older_demo static_demo; do
    fetched/$demo >out.txt
    grep ferrotiff out.txt
done
fetched/streams

cmake --install fetched --prefix "$PWD/installed"
test -f installed/lib64/libtiff.so.6
test ! -e installed/lib

# Under the default prefix, nothing lands where other programs look, and the project's own program knows the place.
DESTDIR=$PWD/root cmake --install fetched
test "$(echo root/usr/local/* root/usr/local/lib64/*)" = "root/usr/local/bin root/usr/local/lib64 root/usr/local/lib64/ferrotiff"
test -f root/usr/local/lib64/ferrotiff/lib/libtiff.so.6
readelf -d root/usr/local/bin/demo | grep -F '[/usr/local/lib64/ferrotiff/lib]'

cmake fetched -DFERROTIFF_REPLACE_LIBTIFF=ON
cmake --build fetched
DESTDIR=$PWD/replaced cmake --install fetched
test -f replaced/usr/local/lib64/libtiff.so.6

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
    -DTAG="$(git -C repository rev-parse HEAD)"
cmake --build fetched
fetched/demo >out.txt
grep ferrotiff out.txt
fetched/streams
fetched/static_demo
cmake --install fetched --prefix "$PWD/installed"
test -f installed/lib/libtiff.so.6

# Builds and tests on Linux, Windows and macOS. Each job keeps what it built, which release.yml publishes.
name: Build

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # The tests compare with Debian 12's libtiff.
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  platforms:
    runs-on: ubuntu-latest
    container:
      image: rust:1-bookworm
      # The test of the Debian package installs it in a chroot.
      options: --privileged
    timeout-minutes: 360
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
          micromamba-binary-path: /usr/local/bin/micromamba
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: make platforms windows-archives
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          if-no-files-found: error
          path: |
            build/*.tar.gz
            build/*.zip
            build/*.deb
            build/*.nupkg

  windows:
    runs-on: windows-latest
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: x64, target: x86_64-pc-windows-msvc }
          - { platform: Win32, target: i686-pc-windows-msvc }
    defaults:
      run:
        shell: bash
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup target add "$TARGET"
      - name: Test the core
        run: cargo test --target "$TARGET" --lib --test core
      - name: Build and install
        run: |
          cmake -S . -B build/msvc -A "$PLATFORM"
          cmake --build build/msvc --config Release
          cmake --install build/msvc --config Release --prefix "$PWD/build/$TARGET"
      - name: Use it from a project
        run: |
          cmake -S ctests/installed/project -B build/user -A "$PLATFORM" -DWAY=ferrotiff -DCMAKE_PREFIX_PATH="$PWD/build/$TARGET"
          cmake --build build/user --config Release
          export PATH="$PWD/build/$TARGET/bin:$PATH"
          for program in demo static_demo streams; do "build/user/Release/$program.exe" demo.tif; done
          ferrotiff check demo.tif
      - run: cmake -E chdir build cmake -E tar cf "ferrotiff-$TARGET.zip" --format=zip "$TARGET"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          if-no-files-found: error
          path: build/*.zip

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --lib --test core
      - run: make all demo
      - name: Use it from a project
        run: |
          make install PREFIX="$RUNNER_TEMP/ferrotiff"
          cmake -S ctests/installed/project -B build/user -DWAY=Tiff -DCMAKE_PREFIX_PATH="$RUNNER_TEMP/ferrotiff"
          cmake --build build/user
          build/user/demo demo.tif | grep ferrotiff
          build/user/streams

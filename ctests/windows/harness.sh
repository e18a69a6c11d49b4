#!/bin/sh
# The C harness, beside a libtiff that MSVC built. Of the tests that this one cannot judge, only the conditions are
# checked, with a copy of our DLL to make their inputs.
windows_path() { echo "Z:$1" | tr / '\134'; }
ours=$(windows_path "$PREFIX/bin/tiff.dll")
theirs=$(windows_path "$(echo "$(peer_folder "$PROCESSOR")"/tiff-*.dll)")
cp "$PREFIX/bin/tiff.dll" copy.dll

sed 's/#.*//' "$SOURCE/ctests/windows/unlike-reference.txt" | awk -v own="$PROCESSOR" '$1 == own || $1 == "all" { print $2 }' >apart
run() { xargs "$SOURCE/tools/platforms/wine" "$PROCESSOR" "$PROGRAMS/harness.exe" "$@" <apart >results || { cat results && exit 1; }; }
run -x "$theirs" "$ours"
compared=$(tail -n 1 results | cut -d ' ' -f 1)
run -c "$(windows_path "$PWD/copy.dll")" "$ours"
echo "$compared tests passed beside libtiff, and $(tail -n 1 results | cut -d ' ' -f 1) on our DLL alone"

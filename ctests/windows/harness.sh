#!/bin/sh
# The C harness, beside a libtiff that MSVC built. The tests that this one cannot judge run beside a copy of our DLL.
windows_path() { echo "Z:$1" | tr / '\134'; }
ours=$(windows_path "$PREFIX/bin/tiff.dll")
theirs=$(windows_path "$(echo "$(peer_folder "$PROCESSOR")"/tiff-*.dll)")
cp "$PREFIX/bin/tiff.dll" copy.dll

sed 's/#.*//' "$SOURCE/ctests/windows/unlike-reference.txt" | awk -v own="$PROCESSOR" '$1 == own || $1 == "all" { print $2 }' >apart
run() { xargs "$SOURCE/tools/platforms/wine" "$PROCESSOR" "$PROGRAMS/harness.exe" "$@" <apart >results || { cat results && exit 1; }; }
run -x "$theirs" "$ours"
compared=$(tail -n 1 results | cut -d ' ' -f 1)
run "$(windows_path "$PWD/copy.dll")" "$ours"
echo "$compared tests passed beside libtiff, and $(tail -n 1 results | cut -d ' ' -f 1) on our DLL alone"

#!/bin/sh
# The C# example, and the program in docs/csharp.md, run on the installed library, and refuse the system's.
compile() { mcs -langversion:7 -warn:4 -warnaserror "$@"; }
run() { LD_LIBRARY_PATH="$PREFIX/lib" mono "$@"; }
cp -R "$SOURCE/bindings/csharp" binding
compile -target:library -out:Ferrotiff.dll -recurse:'binding/src/*.cs'

"$SOURCE/ctests/installed/programs/from-manual" "$SOURCE/docs/csharp.md" csharp
for program in manual*/; do
    compile -r:Ferrotiff.dll -out:Program.exe "$program/main.csharp"
    run Program.exe >out.txt
    diff "$program/expected.txt" out.txt
done

compile -r:Ferrotiff.dll -out:Recompress.exe binding/example/Recompress.cs
run Recompress.exe scan.tif copy.tif | grep -x 'page 0: 640 x 480, Lzw'
test "$(identify -format '%C %#' copy.tif)" = "Zip $(identify -format '%#' scan.tif)"
mono Recompress.exe scan.tif copy.tif 2>&1 | grep 'is not ferrotiff'

#!/bin/sh
# ferrotiff.exe writes the same bytes as the command on Linux, and deals with Windows' names, pipes and open files.
here() { "$BUILD/bin/ferrotiff" "$@"; }
there() { wine "$PREFIX/bin/ferrotiff.exe" "$@"; }
cp "$SOURCE/tests/released/0.1.0/jpeg.tif" in.tif

for compression in lzw deflate zstd jpeg; do
    here convert --compression $compression in.tif $compression.tif
    there convert --compression $compression in.tif "页 $compression.tif"
    cmp $compression.tif "页 $compression.tif"
done
here convert in.tif here.png
there convert in.tif there.png
cmp here.png there.png

# The input is still open when the output takes its name.
cp in.tif same.tif
there convert --compression zstd same.tif same.tif
cmp zstd.tif same.tif
test "$(find . -name '.ferrotiff-*')" = ""

there convert --compression zstd - - <in.tif | cmp zstd.tif -
there convert --compression zstd in.tif NUL
there info in.tif >there.txt
here info in.tif | diff - there.txt

# Windows' shells leave wildcards to the program.
there check '页*.tif' >checked.txt || test $? = 1
grep '页 lzw.tif' checked.txt && grep '页 zstd.tif' checked.txt
echo "the same bytes as on Linux"

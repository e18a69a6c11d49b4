#!/bin/sh
# The DLL exports libtiff.so.6's names and the two wide ones, and neither it nor the command needs another's DLL.
describe() { "$PROCESSOR-w64-mingw32-objdump" -p "$PREFIX/bin/$1"; }
describe tiff.dll | sed -n '/Ordinal\/Name Pointer/,/^$/s/.*] \([A-Za-z_0-9]*\)$/\1/p' | grep -vx Table | sort >exports
{
    sed -n 's/^symbol libtiff.so.6 \([^@]*\).*/\1/p' "$SOURCE/abi/baseline.txt"
    "$PROCESSOR-w64-mingw32-nm" "$PREFIX/lib/libtiff.a" 2>/dev/null | sed -n 's/.* T _\{0,1\}\(FTIFF\|TIFFOpenW\)/\1/p'
} | sort -u | diff - exports

for file in tiff.dll ferrotiff.exe; do
    describe $file | sed -n 's/.*DLL Name: //p' | tr '[:upper:]' '[:lower:]' | sort -u >imports
    grep -x kernel32.dll imports
    test "$(grep -vxE '(kernel32|ntdll|msvcrt|advapi32|userenv|ws2_32|bcrypt)\.dll' imports)" = ""
done
echo "$(wc -l <exports) exports, and only DLLs of Windows 7 imported"

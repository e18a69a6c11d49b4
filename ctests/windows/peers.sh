#!/bin/sh
# GDAL and PROJ, built by MSVC, give the same results on our DLL as on their own. CORPUS names a folder of more files.

# Copies of the peer's folder, of which one has our DLL under the name of theirs.
for machine in x86_64 "$PROCESSOR"; do
    rm -rf "$machine" && mkdir "$machine"
    cp -R "$(peer_folder "$machine")" "$machine/theirs" && cp -R "$machine/theirs" "$machine/ours"
    cp "$BUILD/$machine-pc-windows-gnu/bin/tiff.dll" "$machine"/ours/tiff-*.dll
done

# run PROCESSOR ours|theirs gdal|proj ARGUMENT...
run() {
    machine=$1 side=$2 program=$3
    shift 3
    library=$(echo "Z:$PWD/$(echo "$machine/$side/$program"[-_]*.dll)" | tr / '\134')
    "$SOURCE/tools/platforms/wine" "$machine" "$BUILD/ctests/$machine-pc-windows-gnu/$program.exe" "$library" \
        "$(basename "$machine/$side"/tiff-*.dll)" "$@" 2>messages || { cat messages >&2 && return 1; }
    test "$(grep -c '^ferrotiff' messages)" = "$(echo "$side" | grep -c ours)"
}

mkdir by-theirs by-ours
for side in theirs ours; do run x86_64 $side gdal write by-$side; done
for side in theirs ours; do
    run "$PROCESSOR" $side proj ./by-theirs/grid-*.tif ./by-ours/grid-*.tif >heights-$side
done
diff heights-theirs heights-ours
summary="PROJ gives the same $(wc -l <heights-ours) heights"

if [ "$PROCESSOR" = x86_64 ]; then
    # libtiff loses its place in fax rows that are padded to words, and warns that it has.
    find "$SOURCE/tests/released" ${CORPUS:+"$CORPUS"} -type f -iname '*.tif*' ! -name huffman-words.tif | sort >others
    for side in theirs ours; do
        # The command line of a Windows program is short.
        { ls by-*/*.tif && cat others; } | split -l 100 - part-
        for part in part-*; do
            set --
            while read -r file; do set -- "$@" "$file"; done <"$part"
            run x86_64 "$side" gdal read "$@"
        done | tr -d '\r' >sums-$side
    done
    # -1 stands for a failure. Where their library fails, ours may read more.
    test "$(grep -c '^by-.* -1' sums-ours)" = 0
    grep -v ' -1' sums-theirs >readable
    test "$(grep -cFxf readable sums-ours)" = "$(wc -l <readable)" || { grep -vFxf sums-ours readable && exit 1; }
    sed -n '/lossy/!s|^by-ours/||p' sums-theirs >written-ours
    sed -n '/lossy/!s|^by-theirs/||p' sums-theirs | diff - written-ours
    summary="$summary, and GDAL the same checksums of $(wc -l <readable) files"
fi
echo "$summary"

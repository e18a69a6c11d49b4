#!/bin/sh
# The Go example, and the programs in docs/go.md, build against the installed library by pkg-config, and run on it.
cp -R "$SOURCE/bindings/go" binding
mkdir program
cd program || exit
go mod init program
go mod edit -require ferrotiff@v0.0.0 -replace ferrotiff=../binding
export CGO_LDFLAGS="-Wl,-rpath,$PREFIX/lib"

"$SOURCE/ctests/installed/programs/from-manual" "$SOURCE/docs/go.md" go
test -z "$(gofmt -l .)"
go vet ./...
for program in manual*/; do
    go run "./$program" >out.txt
    diff "$program/expected.txt" out.txt
done

go build -o example ferrotiff/example
ldd example | grep "$PREFIX/lib/libtiff.so.6"
./example heights.tif heights.png | grep -x 'page 0: 512 x 512, 32 bits a pixel'
test "$(identify -format '%m %w %h' heights.png)" = "PNG 512 512"

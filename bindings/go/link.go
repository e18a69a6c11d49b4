package ferrotiff

// The binding finds an installed library with pkg-config. The module that `make go-module` packs brings its own.

// #cgo pkg-config: ferrotiff
import "C"

#!/bin/sh
# The tests of ferrotiff.h, linked through tiff.lib.
wine "$PROGRAMS/typed.exe"

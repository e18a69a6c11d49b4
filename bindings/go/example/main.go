// Command example describes each page of a TIFF file, and saves the first as a PNG.
package main

import (
	"context"
	"errors"
	"fmt"
	"image/png"
	"log"
	"os"

	"ferrotiff"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: example IN.tif OUT.png")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(in, out string) error {
	file, err := ferrotiff.Open(in, &ferrotiff.Options{Threads: ferrotiff.ThreadsAuto})
	if err != nil {
		return err
	}
	defer file.Close()
	for index := 0; ; index++ {
		page, err := file.Page(index)
		if index > 0 && errors.Is(err, ferrotiff.ErrNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		layout, err := page.Layout()
		if err != nil {
			return err
		}
		fmt.Printf("page %d: %d x %d, %d bits a pixel\n", index, layout.Width, layout.Height, layout.PixelBits)
		if index == 0 {
			if err := savePNG(page, out); err != nil {
				return err
			}
		}
	}
}

func savePNG(page *ferrotiff.Page, path string) error {
	picture, err := page.Image(context.Background(), &ferrotiff.ImageOptions{SRGB: true})
	if err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := png.Encode(file, picture); err != nil {
		return err
	}
	return file.Close()
}

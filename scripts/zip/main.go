// Command zip writes the contents of DIR to DIR.zip, so that "make dist" needs only Go.
package main

import (
	"archive/zip"
	"cmp"
	"log"
	"os"
)

func main() {
	file, err := os.Create(os.Args[1] + ".zip")
	if err != nil {
		log.Fatal(err)
	}
	archive := zip.NewWriter(file)
	if err := cmp.Or(archive.AddFS(os.DirFS(os.Args[1])), archive.Close(), file.Close()); err != nil {
		log.Fatal(err)
	}
}

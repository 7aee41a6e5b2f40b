// Command hold keeps a file open, as Word or Excel would, until its standard input ends.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: hold FILE")
	}
	file, err := os.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	fmt.Println("held")
	_, _ = io.Copy(io.Discard, os.Stdin) // an error ends the wait too
}

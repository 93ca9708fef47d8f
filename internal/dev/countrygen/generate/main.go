// Command generate writes the bundled tables of the countries from the folder facts of the reference files.
package main

import (
	"log"
	"os"

	"github.com/forestcarbon/forestcarbon/internal/dev/countrygen"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: generate ../shared/facts internal/countries/data")
	}
	if err := countrygen.Write(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

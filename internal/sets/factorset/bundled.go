package factorset

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/models/factors"
)

var family = load.Family[Set]{
	Noun:     "factor set",
	Names:    factors.Names(),
	Reserved: []string{Fitted},
	Bundled: func(name string) (Set, error) {
		set, err := readBundled(name)
		set.Rows = slices.Clone(set.Rows)
		return set, err
	},
	Parse: func(file read.File) (Set, error) { return Read(file.Name, file.Data) },
}

var readBundled = load.Once(factors.Names(), func(name string) (Set, error) {
	text, _ := factors.CSV(name)
	return Read(name, text)
})

// Bundled returns the catalogue's set of that name.
func Bundled(name string) (Set, error) {
	if !slices.Contains(family.Names, name) {
		catalogueOnly := family
		catalogueOnly.Reserved = nil
		return Set{}, catalogueOnly.Unknown(name)
	}
	return family.Bundled(name)
}

// Names splits the text of a chain. A plus sign inside a file's path is kept.
func Names(text string) []string { return family.Split(text) }

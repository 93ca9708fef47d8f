package yasso

import (
	"embed"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/yassospec"
)

//go:embed sets/*.csv
var sets embed.FS

// CSV returns a bundled table, with the source of each figure, and whether there is one of that name. The
// parameters of a version go by its name, and the properties of litter by chemistry and diameters.
func CSV(name string) ([]byte, bool) {
	text, err := sets.ReadFile("sets/" + name + ".csv")
	return text, err == nil
}

var specs = yassospec.Versions(CSV)

// spec declares the version's parameters and holds their bundled sets. It is nil for an unknown version.
func (v Version) spec() *coefficient.Spec { return specs[string(v)] }

// Package specs declares, for load.Rows, the units and ranges of the coefficients of Yasso, drained peat,
// land-use change and wood products. The tables themselves are in models.
package specs

import (
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/yassospec"
	"github.com/forestcarbon/forestcarbon/models/yasso"
)

var yassoVersions = yassospec.Versions(yasso.CSV)

// Yasso declares the parameters of a version. It is nil for an unknown one.
func Yasso(v yasso.Version) *coefficient.Spec { return yassoVersions[string(v)] }

// The properties of litter, from Yasso07 on.
var (
	LitterChemistry = yassospec.Chemistry(yasso.CSV)
	LitterDiameters = yassospec.Diameters(yasso.CSV)
)

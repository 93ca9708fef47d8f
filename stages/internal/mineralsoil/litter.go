package mineralsoil

import (
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// litterSize sets where litter enters the original Yasso, and whether it is
// reported as dead wood.
type litterSize int

const (
	nonWoody litterSize = iota
	fineWoody
	coarseWoody
)

func (s litterSize) String() string { return [...]string{"non-woody", "fine woody", "coarse woody"}[s] }

var treeCompartments = map[string]litterSize{
	"foliage":       nonWoody,
	"fine_roots":    nonWoody,
	"branches_live": fineWoody,
	"branches_dead": fineWoody,
	"coarse_roots":  fineWoody,
	"stem_wood":     coarseWoody,
	"stem_bark":     coarseWoody,
	"stump":         coarseWoody,
}

// classCompartments names, by size, the compartment whose coefficients serve litter that is given by class.
var classCompartments = [...]string{nonWoody: "foliage", fineWoody: "branches_live", coarseWoody: "stem_wood"}

var vegetationCompartments = []string{
	"dwarf_shrubs", "dwarf_shrub_roots", "herbs_grasses", "herb_grass_roots", "mosses", "lichens",
}

// decay is a way in which litter decays: a model with its parameters, and a diameter.
type decay struct {
	model yasso.Model
	pools int
	// Each of parameters is copied from the coefficient at its position in sources.
	parameters []yasso.Parameter
	sources    []*coefficient.Row
	diameter   *coefficient.Row // nil in the original
	series     *[maxPools]int   // where each pool is reported
	// species names the litter that decays so, for an explanation.
	species []string
	// steps holds the propagator of each year, where many regions share a climate.
	steps []yasso.Propagator
}

func (d *decay) copyCoefficients() {
	for i, row := range d.sources {
		*d.parameters[i].Value = row.Value
	}
}

// refresh reads the coefficients afresh. The original's litter chemistry is scaled
// to sum to one, so that no draw of it makes carbon.
func (d *decay) refresh() {
	d.copyCoefficients()
	for i, p := range d.parameters {
		if strings.HasPrefix(p.Name, "c_") && strings.HasSuffix(p.Name, "_ext") {
			normalise(d.parameters[i : i+3]) // the shares of ext, cel and lig
		}
	}
}

func normalise(shares []yasso.Parameter) {
	sum := 0.0
	for _, share := range shares {
		sum += *share.Value
	}
	for _, share := range shares {
		*share.Value /= sum
	}
}

// setConditions gives a site of the model a climate, and the litter's diameter.
func (d *decay) setConditions(site *yasso.Site, c *yasso.Climate) {
	site.Climate = *c
	if d.diameter != nil {
		site.Diameter = d.diameter.Value
	}
}

// chemistryParameters name the shares of litter that enter the pools from Yasso07 on.
var chemistryParameters = [...]string{"share_A", "share_W", "share_E", "share_N"}

// litterClass is litter that decays alike and has one chemistry.
type litterClass struct {
	decay     *decay
	size      litterSize
	chemistry [len(chemistryParameters)]*coefficient.Row // nil in the original, and for one fraction
	// fraction is the one pool that the litter enters, or else annual.WholeClass.
	fraction int
	// shares is the part of the litter that enters each pool.
	shares pools
}

// refresh works out the shares afresh, once the class's decay has been refreshed.
func (c *litterClass) refresh() {
	if original, ok := c.decay.model.(*yasso.Original); ok {
		var unit [3]float64
		unit[c.size] = 1
		original.Litter(c.shares[:], unit[nonWoody], unit[fineWoody], unit[coarseWoody])
		return
	}
	if c.fraction != annual.WholeClass {
		c.shares[c.fraction] = 1
		return
	}
	sum := 0.0
	for _, row := range c.chemistry {
		sum += row.Value
	}
	for i, row := range c.chemistry {
		c.shares[i] = row.Value / sum
	}
}

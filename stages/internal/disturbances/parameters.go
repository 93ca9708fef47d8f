package disturbances

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/models/disturbance"
)

// The parameters.
const (
	killedShare = "killed_share"
	burntShare  = "burnt_share"
	fuelLoad    = "fuel_load"
)

const parametersKey = "stages.disturbances.parameters"

var spec = &coefficient.Spec{
	Name: "disturbances",
	CSV:  disturbance.CSV(),
	Parameters: []coefficient.Parameter{
		{Name: killedShare, Unit: "1", Range: coefficient.Fraction, Group: "disturbances"},
		{Name: burntShare, Unit: "1", Range: coefficient.Fraction, Group: "disturbances"},
		{Name: fuelLoad, Unit: "t C/ha", Range: coefficient.NotNegative, Group: "disturbances"},
	},
}

// loadParameters lays the config's files over the bundled set, and returns the rows that a stage needs.
func loadParameters(p *stage.Planner, needs func(coefficient.Row) bool) coefficient.Rows {
	names := spec.Name
	if own := p.Config.Stages.Disturbances.Parameters; own != "" {
		names += "+" + own
	}
	rows := load.Rows(p, parametersKey, names, spec)
	return slices.DeleteFunc(rows, func(row coefficient.Row) bool { return !needs(row) })
}

// parameters finds a stage's coefficients, and collects its faults.
type parameters struct {
	zone     string
	subjects *stage.Subjects
	finder   coefficient.Finder
	faults   fault.List
}

func newParameters(s settings, c *stage.Context) *parameters {
	return &parameters{
		zone:     s.Zone,
		subjects: stage.NewSubjects(s.TreatAs, c),
		finder:   coefficient.NewFinder(c.Coefficients),
	}
}

// find returns a parameter's value, or nil if no row applies.
func (p *parameters) find(parameter string, stratum stage.Stratum, agent, compartment string) *float64 {
	subject := p.subjects.Of(stratum)
	subject.Is["agent"] = agent
	subject.Is["compartment"] = compartment
	if subject.Is["zone"] == "" {
		subject.Is["zone"] = p.zone
	}
	return p.finder.Optional(parameter, subject, &p.faults)
}

// burntShare returns the share of a compartment that burns, or records a fault.
func (p *parameters) burntShare(stratum stage.Stratum, agent, compartment string) *float64 {
	share := p.find(burntShare, stratum, agent, compartment)
	if share == nil {
		f := fault.Newf("there is no %s for the compartment %q", burntShare, compartment)
		f.Column = parametersKey
		p.faults.Add(f.WithHint("give a file with a row for it"))
	}
	return share
}

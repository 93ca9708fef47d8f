// Package organicsoil holds the stage for drained organic soil, which applies the
// IPCC's emission factors or Finland's model. The formulas are in models/peat.
package organicsoil

import (
	"fmt"
	"slices"
	"time"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/stages/internal/climate"
	"github.com/forestcarbon/forestcarbon/stages/internal/specs"
)

const (
	configKey   = "stages.organic_soil"
	residuesKey = configKey + ".residues"
)

type settings struct {
	Years table.Span
	// LastData is the last year that is not projected.
	LastData int
	// Climate is that of Finland's model, without its years; nil for emission factors.
	Climate *climate.Settings `json:",omitempty"`
	TreatAs []config.TreatAs  `json:",omitempty"`
	// Hold keeps the last year of each input for the years after it.
	Hold bool `json:",omitempty"`
	// OwnClimate says that the weather is that of drained_climate.
	OwnClimate bool `json:",omitempty"`
	// Residues is nil unless their decay is computed.
	Residues *residueSettings `json:",omitempty"`
}

// residueSettings says how the decay of residues starts.
type residueSettings struct {
	SpinUp int
	// StartLitter is by region. The empty name stands for all others.
	StartLitter  map[string]table.Span `json:",omitempty"`
	StartClimate *table.Span           `json:",omitempty"`
}

// climateTable names the table of the weather.
func (s *settings) climateTable() string {
	if s.OwnClimate {
		return "drained_climate"
	}
	return "climate"
}

var method = stage.Method{
	Text: "Drained area × emission factor, or Finland's model: litter less decomposition, from basal area and " +
		"summer temperature. The litter of fellings and dead trees, less its decay, may be added.",
	Page: "methods/drained-peat",
}

// Plan adds the stage organic_soil if the config lists it.
func Plan(p *stage.Planner) {
	cfg := p.Config.Stages.OrganicSoil
	if cfg == nil {
		return
	}
	s := settings{Years: p.Years(), LastData: p.DataYears().Last, TreatAs: p.Config.TreatAs, Hold: cfg.Hold}
	rows := loadCoefficients(p, cfg)
	d := stage.Definition[settings]{
		Name:         "organic_soil",
		Role:         stage.Calculation,
		Method:       method,
		Settings:     s,
		Coefficients: rows,
		Regional:     true,
		WarnOfUnused: true,
		Reads:        []string{"growing_stock", "drained_area", "regions"},
		SumsAges:     []string{"growing_stock"},
		Writes:       []string{"organic_soil"},
		Bind:         bind,
		Check:        check,
	}

	faultsBefore := len(p.Faults)
	p.Need(configKey, "growing_stock", "add the stage growing_stock, or give it as an input")
	p.Need(configKey, "drained_area", "give inputs.drained_area")
	if cfg.Method == "finland" {
		planFinland(p, cfg, &d)
	}
	warnOfUnusedInputs(p, cfg, &d)
	if len(p.Faults) == faultsBefore {
		stage.Add(p, d)
	}
}

// planFinland adds what Finland's model reads.
func planFinland(p *stage.Planner, cfg *config.OrganicSoil, d *stage.Definition[settings]) {
	d.Settings.OwnClimate = p.Has("drained_climate")
	d.Reads = append(d.Reads, "litter", d.Settings.climateTable(), "drained_biomass", "drained_residues")
	if p.Has("drained_biomass") {
		turnover := load.Rows(p, configKey+".turnover", cfg.Turnover, specs.PeatTurnover)
		d.Coefficients = append(d.Coefficients, turnover...)
	} else {
		p.Need(configKey, "litter", "add the stage litter, give inputs.drained_biomass, or choose the method ipcc")
	}
	if cfg.Residues != nil {
		d.Settings.Residues = planResidues(p, cfg.Residues)
		d.Coefficients = append(d.Coefficients, loadDecayCoefficients(p, cfg.Residues)...)
		d.Reads = append(d.Reads, "drained_litter")
	}

	d.Settings.Climate = &climate.Settings{
		For:       "Finland's peat model",
		Variables: []climate.Variable{climate.MonthlyTemperatures},
		Months:    table.Span{First: int(time.May), Last: int(time.October)},
		Method:    climate.RunningMean,
		Window:    cfg.ClimateWindow,
	}
	d.Settings.Climate.SetProjection(p.Config)

	if cfg.FormHeight != nil {
		const source = "Stem volume divided by basal area, as the config gives it."
		row := formHeightParameter.Setting(*cfg.FormHeight, source, coefficient.Assumed)
		d.Coefficients = append(d.Coefficients, row)
	}
}

// planResidues checks the years of the spin-up.
func planResidues(p *stage.Planner, cfg *config.PeatResidues) *residueSettings {
	period := func(key string, first, last int) table.Span {
		if first == 0 || last < first {
			p.Fault(residuesKey+key, "write {first: ..., last: ...}",
				"needs a first year, and a last year that is not before it")
		}
		return table.Span{First: first, Last: last}
	}

	s := &residueSettings{SpinUp: cfg.SpinUpYears, StartLitter: map[string]table.Span{}}
	for i, entry := range cfg.StartLitter {
		key := fmt.Sprintf(".start_litter[%d]", i)
		if _, repeated := s.StartLitter[entry.Region]; repeated {
			p.Fault(residuesKey+key, "keep one of them", "is for the same region as an earlier entry")
		}
		s.StartLitter[entry.Region] = period(key, entry.First, entry.Last)
	}
	if cfg.StartClimate != (config.Years{}) {
		years := period(".start_climate", cfg.StartClimate.First, cfg.StartClimate.Last)
		s.StartClimate = &years
	}
	return s
}

// warnOfUnusedInputs names the key that each input which the stage does not use is waiting for.
func warnOfUnusedInputs(p *stage.Planner, cfg *config.OrganicSoil, d *stage.Definition[settings]) {
	for _, name := range []string{"drained_biomass", "drained_litter", "drained_residues", "drained_climate"} {
		if !p.Has(name) || slices.Contains(d.Reads, name) {
			continue
		}
		remedy := "add " + residuesKey + ": {}"
		if cfg.Method != "finland" {
			remedy = "only the method finland uses it"
		}
		p.AddFindings(d.Name, manifest.Finding{
			Severity: manifest.Warning,
			Code:     "unused_input",
			Message:  "inputs." + name + " is in no result; " + remedy,
		})
		d.Reads = append(d.Reads, name) // or the engine would ask for this stage to be added
	}
}

package stage

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Plan adds the stages that the config asks for, if any, to a planner.
type Plan func(*Planner)

// Planner collects the stages of a run, in order, and the faults of its config.
type Planner struct {
	Config *config.Config
	Files  Files
	Stages []*Stage
	Faults fault.List
	// Findings tells how the files of coefficients were read.
	Findings []manifest.Finding

	// noYears is set once a stage has asked for years that the config does not give.
	noYears bool
}

// Add appends a stage. It panics if the definition lacks a trait, which no config can cause.
func Add[S any](p *Planner, d Definition[S]) {
	if d.Role == 0 {
		panic(fmt.Sprintf("stage: %s needs a Role", d.Name))
	}
	if d.Role != Input && (d.Method.Text == "" || d.Method.Page == "") {
		panic(fmt.Sprintf("stage: %s needs a Method, with its Text and its Page", d.Name))
	}
	encoded, err := json.Marshal(d.Settings)
	if err != nil {
		panic(fmt.Sprintf("stage: the settings of %s have no JSON form: %v", d.Name, err))
	}

	s := &Stage{
		Name:         d.Name,
		Role:         d.Role,
		Method:       d.Method,
		Settings:     encoded,
		Coefficients: d.Coefficients,
		Files:        d.Files,
		Large:        d.Large,
		Reads:        slices.DeleteFunc(slices.Clone(d.Reads), func(name string) bool { return !p.Has(name) }),
		Writes:       d.Writes,
		Appends:      d.Appends,
		SumsAges:     d.SumsAges,
		Reruns:       d.Reruns,
		Regional:     d.Regional,
		Storage:      d.Storage,
		Emits:        d.Emits,
		WarnOfUnused: d.WarnOfUnused,
		Bind:         func(c *Context) (Kernel, error) { return d.Bind(d.Settings, c) },
	}
	if d.Check != nil && !p.noYears { // a check may rely on the years
		s.Check = func(c *Context) error { return d.Check(d.Settings, c) }
	}

	for _, name := range d.Writes {
		if p.Has(name) && !d.Appends {
			p.Fault("inputs."+name, "remove the input or the stage",
				"the table %s is both an input and computed by the stage %s", name, d.Name)
			return
		}
	}
	p.Stages = append(p.Stages, s)
}

// AddFindings adds findings about the files that a stage's coefficients were read from.
func (p *Planner) AddFindings(stage string, findings ...manifest.Finding) {
	for _, f := range ofStage(stage, findings) {
		if !slices.Contains(p.Findings, f) {
			p.Findings = append(p.Findings, f)
		}
	}
}

// Has reports whether a stage added so far writes the table.
func (p *Planner) Has(name string) bool {
	return slices.ContainsFunc(p.Stages, func(s *Stage) bool { return slices.Contains(s.Writes, name) })
}

// Need reports whether a table that the stage at a config key needs is there,
// and records a fault with the given hint if not.
func (p *Planner) Need(key, name, hint string) bool {
	if !p.Has(name) {
		p.Fault(key, hint, "needs the table %s", name)
	}
	return p.Has(name)
}

// Years returns the years of the annual series, projected ones included.
func (p *Planner) Years() table.Span {
	years := p.DataYears()
	if p.Config.Projection != nil {
		years.Last = max(years.Last, p.Config.Projection.LastYear)
	}
	return years
}

// DataYears returns the years that are not projected, and records a fault if the
// config has none.
func (p *Planner) DataYears() table.Span {
	years := p.Config.Years
	if years.First == 0 || years.Last == 0 {
		p.Fault("years", "add years: {first: ..., last: ...}", "the first and the last year are needed")
	}
	p.noYears = years.First == 0 || years.Last < years.First
	return table.Span{First: years.First, Last: years.Last}
}

// At returns a fault that has only its place: a config key.
func (p *Planner) At(key string) fault.Fault {
	source, line, column := p.Config.Position(key)
	return fault.Fault{File: source, Line: line, Offset: column, Column: key}
}

// Fault records a fault at a config key.
func (p *Planner) Fault(key, hint, format string, args ...any) {
	f := p.At(key)
	f.Problem = fmt.Sprintf(format, args...)
	f.Hint = hint
	p.Faults.Add(f)
}

// Collect records an error as faults, placing at a config key those that name no
// file, and reports whether there was an error.
func (p *Planner) Collect(key string, err error) bool {
	if err == nil {
		return false
	}
	faults := fault.Of(err)
	if faults == nil {
		faults = fault.List{{Problem: err.Error()}}
	}
	for _, f := range faults {
		if f.File == "" {
			p.Fault(key, f.Hint, "%s", f.Problem)
		} else {
			p.Faults.Add(f)
		}
	}
	return true
}

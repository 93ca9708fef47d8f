package engine

import (
	"fmt"
	"slices"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/base/build"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Step says what became of one stage in a run.
type Step struct {
	Name string
	// Table is the stage's first table, whose rows Rows counts. It is empty if the stage writes none.
	Table string
	// Computed counts the batches that were computed, of Batches. A stage that
	// sees all regions at once is one batch.
	Computed, Batches int
	Rows              int
	Spent             time.Duration
}

// Status is "computed" if any batch was, and otherwise "cached".
func (s Step) Status() string {
	if s.Computed > 0 {
		return "computed"
	}
	return "cached"
}

// Outcome is a finished run, not yet published.
type Outcome struct {
	Manifest manifest.Run
	Steps    []Step
	Findings []manifest.Finding

	run *run
}

// Warnings returns the text of the findings that are warnings.
func (o *Outcome) Warnings() []string {
	warnings := []string{}
	for _, f := range o.Findings {
		if f.Severity == manifest.Warning {
			warnings = append(warnings, f.Stage+": "+f.Message)
		}
	}
	return warnings
}

// Table returns one of the run's tables, or nil if the run has none of that
// name. The caller must not modify it.
func (o *Outcome) Table(name string) (*table.Table, error) {
	if len(o.run.tables[name]) == 0 {
		return nil, nil
	}
	data, err := o.run.whole(name).load()
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", name, err)
	}
	return data.Rows(), nil
}

func (r *run) outcome() (*Outcome, error) {
	config, err := r.plan.Resolved()
	if err != nil {
		return nil, err
	}
	o := &Outcome{run: r, Manifest: manifest.Run{
		Name:    r.plan.Config.Name,
		Created: time.Now().UTC(),
		Version: build.Version(),
		Build:   r.options.Build,
		Config:  config,
		Files:   r.plan.Files(),
		Tables:  map[string][]manifest.Part{},
	}}
	for _, s := range r.stages {
		o.describe(s)
	}
	used := r.usedCoefficients()
	o.Findings = slices.Concat(
		r.plan.findings,
		r.findings(),
		r.unusedCoefficients(),
		unusedInputs(r.plan.Stages),
		statusFindings(used),
	)
	acceptWarnings(o.Findings, r.plan.Config.Plausibility.Accept)
	for _, f := range o.Findings {
		if f.Severity == manifest.Warning {
			o.Manifest.Warnings++
		}
	}

	provenance := []*table.Table{
		lineageTable(o.Manifest.Stages),
		table.FromStructs("coefficients", used),
		findingsTable(o.Findings),
	}
	for _, t := range provenance {
		if err := o.put(t); err != nil {
			return nil, err
		}
	}
	o.Manifest.ID = r.id(config)
	return o, nil
}

// id hashes the program, the config, the content of every table, and the user's own SQL.
func (r *run) id(config string) string {
	contents := map[string]string{}
	for name := range r.tables {
		contents[name] = r.whole(name).content
	}
	for _, path := range slices.Concat(r.plan.SQL.Models, r.plan.SQL.Seeds, r.plan.SQL.Tests) {
		contents[path] = r.plan.files.files[path].SHA256
	}
	const idLength = 16
	hash := hashJSON(struct {
		Build, Config string
		Tables        map[string]string
	}{r.options.Build, config, contents})
	return hash[:idLength]
}

// describe adds a stage to the manifest and the steps.
func (o *Outcome) describe(s *planned) {
	described := s.record
	described.Reads = map[string]string{}
	described.Writes = map[string]string{}
	for _, name := range s.Reads {
		described.Reads[name] = o.run.whole(name).content
	}
	for _, name := range s.Writes {
		described.Writes[name] = o.run.whole(name).content
	}

	step := Step{Name: s.Name, Batches: len(s.tasks)}
	if len(s.Writes) > 0 {
		step.Table = s.Writes[0]
	}
	for _, t := range s.tasks {
		described.Identities = append(described.Identities, t.identity)
		o.Manifest.Made = append(o.Manifest.Made, t.result.Made...)
		if t.computed {
			step.Computed++
			step.Spent += t.spent
		}
		for _, part := range t.result.Parts {
			if part.Table == step.Table {
				step.Rows += part.Rows
			}
			if part.Object != "" {
				o.Manifest.Tables[part.Table] = append(o.Manifest.Tables[part.Table], part)
			}
		}
	}
	o.Manifest.Stages = append(o.Manifest.Stages, described)
	o.Steps = append(o.Steps, step)
}

// Append adds stages that were computed outside the engine from its tables, and lists them in lineage.
func (o *Outcome) Append(stages []manifest.Stage, steps []Step) error {
	o.Manifest.Stages = append(o.Manifest.Stages, stages...)
	o.Steps = append(o.Steps, steps...)
	return o.put(lineageTable(o.Manifest.Stages))
}

// put stores a table about the run itself. It is remembered by its content, so
// that an unchanged rerun writes nothing.
func (o *Outcome) put(t *table.Table) error {
	content := t.Hash()
	result, known := o.run.store.Recall(content)
	if !known {
		part, err := o.run.store.Put(t, content)
		if err != nil {
			return err
		}
		result = manifest.Result{Parts: []manifest.Part{part}}
		if err := o.run.store.Remember(content, result); err != nil {
			return err
		}
	}
	name := t.Schema().Name
	o.Manifest.Tables[name] = slices.Clone(result.Parts)
	o.run.tables[name] = []*lazyTable{{content: content, rows: t.Len(), data: t}}
	return nil
}

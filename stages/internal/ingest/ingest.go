// Package ingest makes a stage of each input of a config: it reads the file and
// writes the table of the same name, so that later stages see only tables.
package ingest

import (
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/internal/input/source"
	"github.com/forestcarbon/forestcarbon/schemas"
)

type inputSettings struct {
	Table string
	Input config.Input
	// Years is set for a table that stands in for a stage's.
	Years table.Span `json:",omitzero"`
	// UnderBark is set if the config says that the volumes are under bark.
	UnderBark bool `json:",omitzero"`
}

// Plan adds a stage for each input that the config names, and one for all its
// share tables.
func Plan(p *stage.Planner) {
	for _, in := range source.Inputs(p.Config) {
		s := inputSettings{Table: in.Table, Input: in.Input}
		if table.SchemaOf(in.Table).Series {
			s.Years = p.Years()
		}
		if biomass := p.Config.Stages.Biomass; biomass != nil && hasVolumes(in.Table) {
			s.UnderBark = strings.HasSuffix(biomass.Volume, "_under_bark")
		}
		stage.Add(p, stage.Definition[inputSettings]{
			Name:     in.Table,
			Settings: s,
			Files:    load(p, in),
			Writes:   []string{in.Table},
			Role:     stage.Input,
			Bind:     bindInput,
		})
	}
	planShares(p)
}

func hasVolumes(name string) bool {
	isVolume := func(c schemas.Column) bool { return strings.HasPrefix(c.Unit, "m3") }
	return slices.ContainsFunc(table.SchemaOf(name).Columns, isVolume)
}

// load takes an input's files into the plan, and returns their names.
func load(p *stage.Planner, input source.Source) []string {
	var names []string
	for _, in := range input.WithAlso() {
		failed := p.Collect(in.Key, in.Check())
		if failed {
			names = append(names, "") // which cannot be read, so the stage is not tried
			continue
		}
		p.Keep(in.Key+"."+in.Kind(), in.Name())
		names = append(names, in.Name())
	}
	return names
}

func fileOf(c *stage.Context, in config.Input) read.File {
	name := source.Source{Input: in}.Name()
	return read.File{Name: name, Data: c.Files[name]}
}

func bindInput(s inputSettings, c *stage.Context) (stage.Kernel, error) {
	file := fileOf(c, s.Input)
	if s.Table == "regions" {
		return stage.Kernel{}, readRegions(c, file, s.Input)
	}
	t, err := readTable(c, s)
	switch {
	case t == nil:
	case err == nil && t.Schema().Series:
		err = writeSeries(c, t, file.Name, s.Years)
	default:
		for i := range t.Schema().Columns {
			t.Column(i).Texts.Spill()
		}
		c.Write(t)
	}
	return stage.Kernel{}, err
}

// readTable reads an input's files as one table.
func readTable(c *stage.Context, s inputSettings) (*table.Table, error) {
	var (
		parts  []*table.Table
		faults fault.List
	)
	for _, part := range (source.Source{Input: s.Input}).WithAlso() {
		t, err := readFile(c, fileOf(c, part.Input), part.Input, s)
		faults.Add(fault.Of(err)...)
		parts = append(parts, t)
	}
	if slices.Contains(parts, nil) {
		return nil, faults.Err()
	}
	t, err := read.Join(parts)
	faults.Add(fault.Of(err)...)
	return t, faults.Err()
}

// readFile reads a file, and raises findings about how it was read and about
// figures that are not published ones.
func readFile(c *stage.Context, file read.File, in config.Input, s inputSettings) (*table.Table, error) {
	t, notes, err := read.TableWithProgress(file, in, source.Schema(s.Table), c.Progress)
	if s.UnderBark {
		notes = slices.DeleteFunc(notes, func(f manifest.Finding) bool { return f.Code == read.UnderBark })
	}
	c.AddFindings(notes...)
	if t != nil && t.Has("status") {
		warnOfStatus(c, t, file.Name)
	}
	if s.Table == "caveats" && err == nil && t.Len() > 0 {
		first := int(t.Order("line")[0])
		c.Warn("caveats", "%s has %s, in the table caveats; the first is: %s", file.Name,
			render.GroupedCount(t.Len(), "row"), t.Text(first, "caveat"))
	}
	return t, err
}

func warnOfStatus(c *stage.Context, t *table.Table, file string) {
	status := t.Texts("status")
	counts := make([]int, len(status.Names)+1)
	for _, code := range status.Codes {
		counts[code+1]++
	}
	for code, name := range status.Names {
		n := counts[code+1]
		if n > 0 && coefficient.IsDoubtful(name) {
			c.Warn(name+"_inputs", "%s: %d of %d rows are %s", file, n, t.Len(), name)
		}
	}
}

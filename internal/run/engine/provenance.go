package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// usedCoefficient is a row of the table coefficients.
type usedCoefficient struct {
	Stage     string  `col:"stage"`
	Set       string  `col:"set_name"`
	Parameter string  `col:"parameter"`
	AppliesTo string  `col:"applies_to"`
	Value     float64 `col:"value"`
	Unit      string  `col:"unit"`
	SD        float64 `col:"sd"`
	Source    string  `col:"source"`
	Status    string  `col:"status"`
	File      string  `col:"file"`
	Line      int     `col:"line"`
}

// usedCoefficients lists the coefficients that any task of any stage bound to.
func (r *run) usedCoefficients() []usedCoefficient {
	var rows []usedCoefficient
	for _, s := range r.stages {
		for _, i := range slices.Sorted(maps.Keys(s.used())) {
			rows = append(rows, newUsedCoefficient(s.Name, s.Coefficients[i]))
		}
		for _, c := range s.added() {
			rows = append(rows, newUsedCoefficient(s.Name, c))
		}
	}
	return rows
}

// used returns the positions of the stage's coefficients that any task bound to.
func (s *planned) used() map[int]bool {
	used := map[int]bool{}
	for _, t := range s.tasks {
		for _, i := range t.result.Used {
			used[i] = true
		}
	}
	return used
}

// added returns the coefficients that any task took from a table of the run, sorted and each once.
func (s *planned) added() coefficient.Rows {
	type key [3]string
	byKey := map[key]coefficient.Row{}
	for _, t := range s.tasks {
		for _, c := range t.result.Added {
			byKey[key{c.Set, c.AppliesTo(), c.Parameter}] = c
		}
	}
	compare := func(a, b key) int { return slices.Compare(a[:], b[:]) }
	var rows coefficient.Rows
	for _, k := range slices.SortedFunc(maps.Keys(byKey), compare) {
		rows = append(rows, byKey[k])
	}
	return rows
}

func newUsedCoefficient(stage string, c coefficient.Row) usedCoefficient {
	row := usedCoefficient{
		Stage:     stage,
		Set:       c.Set,
		Parameter: c.Parameter,
		AppliesTo: c.AppliesTo(),
		Value:     c.Value,
		Unit:      c.Unit,
		SD:        c.SD,
		Source:    c.Source,
		Status:    c.Status,
		File:      c.File,
		Line:      c.Line,
	}
	if c.SD == 0 {
		row.SD = table.Null()
	}
	if c.Line == 0 {
		row.Line = table.NoInt
	}
	return row
}

// statusFindings warns of each set whose unconfirmed, assumed or generated values were used.
func statusFindings(used []usedCoefficient) []manifest.Finding {
	type group struct{ stage, set, status string }
	var groups []group
	counts := map[group]int{}
	parameters := map[group][]string{}
	for _, c := range used {
		if !coefficient.IsDoubtful(c.Status) {
			continue
		}
		g := group{c.Stage, c.Set, c.Status}
		counts[g]++
		if counts[g] == 1 {
			groups = append(groups, g)
		}
		if !slices.Contains(parameters[g], c.Parameter) {
			parameters[g] = append(parameters[g], c.Parameter)
		}
	}
	var findings []manifest.Finding
	for _, g := range groups {
		verb := "are"
		them := "them"
		if counts[g] == 1 {
			verb = "is"
			them = "it"
		}
		findings = append(findings, manifest.Finding{
			Stage:    g.stage,
			Severity: manifest.Warning,
			Code:     g.status + "_coefficients",
			Message: fmt.Sprintf("%s: %d of the coefficients used %s %s (%s); the table coefficients lists %s",
				g.set, counts[g], verb, g.status, fault.Names(parameters[g]), them),
		})
	}
	return findings
}

// findings gathers the findings of every task, without repeats.
func (r *run) findings() []manifest.Finding {
	var findings []manifest.Finding
	seen := map[[3]string]bool{}
	for _, s := range r.stages {
		for _, t := range s.tasks {
			for _, f := range t.result.Findings {
				key := [3]string{f.Stage, f.Region, f.Message}
				if !seen[key] {
					seen[key] = true
					findings = append(findings, f)
				}
			}
		}
	}
	return findings
}

func findingsTable(findings []manifest.Finding) *table.Table {
	type row struct {
		Stage    string  `col:"stage"`
		Severity string  `col:"severity"`
		Code     string  `col:"code"`
		Region   string  `col:"region"`
		Message  string  `col:"message"`
		Value    float64 `col:"value"`
	}
	rows := make([]row, len(findings))
	for i, f := range findings {
		rows[i] = row{
			Stage:    f.Stage,
			Severity: f.Severity,
			Code:     f.Code,
			Region:   f.Region,
			Message:  f.Message,
			Value:    table.Null(),
		}
		if f.Value != nil {
			rows[i].Value = *f.Value
		}
	}
	return table.FromStructs("findings", rows)
}

// lineageTable leaves out the hashes of files, which the manifest has: a file
// that differs only in a time stamp must not make a new run.
func lineageTable(stages []manifest.Stage) *table.Table {
	type row struct {
		Stage   string `col:"stage"`
		Role    string `col:"role"`
		Name    string `col:"name"`
		Content string `col:"content"`
	}
	var rows []row
	for _, s := range stages {
		rows = append(rows, row{Stage: s.Name, Role: "settings", Content: string(s.Settings)})
		for _, path := range slices.Sorted(maps.Keys(s.Files)) {
			rows = append(rows, row{Stage: s.Name, Role: "file", Name: path})
		}
		for _, name := range slices.Sorted(maps.Keys(s.Reads)) {
			rows = append(rows, row{Stage: s.Name, Role: "table", Name: name, Content: s.Reads[name]})
		}
		for _, name := range slices.Sorted(maps.Keys(s.Writes)) {
			rows = append(rows, row{Stage: s.Name, Role: "output", Name: name, Content: s.Writes[name]})
		}
	}
	return table.FromStructs("lineage", rows)
}

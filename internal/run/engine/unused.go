package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// unusedCoefficients warns of the rows of a user's files that applied to nothing in
// any batch. A slip in a name would otherwise leave a more general row in force
// unnoticed. A row that only gave way to a more specific one is no slip.
func (r *run) unusedCoefficients() (findings []manifest.Finding) {
	for _, s := range r.stages {
		if !s.WarnOfUnused {
			continue
		}
		used := s.used()
		var files []string
		unused := map[string][]string{}
		for i := range s.Coefficients {
			row := &s.Coefficients[i]
			if row.File == "" || used[i] || coversAny(row, s.Coefficients, used) {
				continue
			}
			if unused[row.File] == nil {
				files = append(files, row.File)
			}
			unused[row.File] = append(unused[row.File], fmt.Sprintf("line %d (%s)", row.Line, row.Where))
		}
		for _, file := range files {
			lines := fault.Names(slices.Compact(unused[file]))
			findings = append(findings, manifest.Finding{
				Stage:    s.Name,
				Severity: manifest.Warning,
				Code:     "unused_coefficients",
				Message: fmt.Sprintf("%s: nothing matches the conditions on %s. Check the names, unless the run "+
					"computes those figures itself; every column that is not a value, its error, unit, source, "+
					"status or note is a condition.", file, lines),
			})
		}
	}
	return findings
}

func coversAny(row *coefficient.Row, rows coefficient.Rows, among map[int]bool) bool {
	for i := range among {
		if row.Covers(&rows[i]) {
			return true
		}
	}
	return false
}

// unusedInputs warns of inputs that were given in vain, since their stage is not listed.
func unusedInputs(stages []*stage.Stage) (findings []manifest.Finding) {
	for _, input := range stages {
		if input.Role != stage.Input {
			continue
		}
		for _, name := range input.Writes {
			needed := table.SchemaOf(name).InputOf
			isRead := slices.ContainsFunc(stages, func(s *stage.Stage) bool { return slices.Contains(s.Reads, name) })
			if needed == "" || isRead {
				continue
			}
			findings = append(findings, manifest.Finding{
				Stage:    input.Name,
				Severity: manifest.Warning,
				Code:     "unused_input",
				Message:  "no stage uses this input, so it is in no result; " + hintToUse(needed),
			})
		}
	}
	return findings
}

// hintToUse says how to add what an input is for: a stage, or a section of one such as biomass.derive.
func hintToUse(needed string) string {
	if name, section, isSection := strings.Cut(needed, "."); isSection {
		return "add " + section + ": {} under stages." + name
	}
	return "add " + needed + ": {} under stages, or choose a method of it that takes the input"
}

package finding

import (
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
)

// limits lists the classes that limit trust in a result, the gravest first.
var limits = []struct {
	class Class
	words string
}{
	{Generated, "generated figures, which are not real"},
	{Unconfirmed, "unconfirmed figures, not checked against a source"},
	{Assumed, "assumed figures"},
}

// Brief words a run's findings for a first look: a line for each class that limits
// trust in the result, and then a line for each other kind of warning. It leaves out
// the notes, unless their code is unknown.
func Brief(findings []manifest.Finding) []string {
	byClass := map[Class][]manifest.Finding{}
	var others []manifest.Finding
	for _, f := range findings {
		class, known := classes()[f.Code]
		switch {
		case known && f.Severity == manifest.Note:
		case coefficient.IsDoubtful(string(class)):
			byClass[class] = append(byClass[class], f)
		default:
			others = append(others, f)
		}
	}

	var lines []string
	for _, limit := range limits {
		if found := byClass[limit.class]; found != nil {
			lines = append(lines, line(manifest.Warning, "the result rests on "+limit.words+": "+subjects(found)))
		}
	}
	for _, kind := range byKind(others) {
		lines = append(lines, line(kind[0].Severity, oneKind(kind)))
	}
	return lines
}

// Merged words findings that no table keeps. It leaves out no note, and puts on one
// line only those that say the same of different things.
func Merged(findings []manifest.Finding) []string {
	var lines []string
	for _, kind := range byKind(findings) {
		for _, group := range bySimilarity(kind) {
			lines = append(lines, line(kind[0].Severity, group.String()))
		}
	}
	return lines
}

// All gives each finding a line, which ends in its code. The warnings come first.
func All(findings []manifest.Finding) []string {
	var warnings, notes []string
	for _, f := range findings {
		text := line(f.Severity, withStage(f)+" ["+f.Code+"]")
		if f.Severity == manifest.Note {
			notes = append(notes, text)
		} else {
			warnings = append(warnings, text)
		}
	}
	return append(warnings, notes...)
}

// line keeps a user's names from breaking the line or commanding the terminal.
func line(severity, text string) string {
	return severity + ": " + strings.ReplaceAll(render.Printable(text), "\n", `\n`)
}

func withStage(f manifest.Finding) string {
	if f.Stage == "" {
		return f.Message
	}
	return f.Stage + ": " + f.Message
}

// byKind groups findings by severity and code, in the order in which they first occur.
func byKind(findings []manifest.Finding) [][]manifest.Finding {
	type key struct{ severity, code string }
	index := map[key]int{}
	var kinds [][]manifest.Finding
	for _, f := range findings {
		i, seen := index[key{f.Severity, f.Code}]
		if !seen {
			i = len(kinds)
			index[key{f.Severity, f.Code}] = i
			kinds = append(kinds, nil)
		}
		kinds[i] = append(kinds[i], f)
	}
	return kinds
}

// oneKind words the findings of a kind. One code, such as a reader's, may stand for
// quite different messages, and each of those is given whole.
func oneKind(findings []manifest.Finding) string {
	const mostGroups = 8
	var parts []string
	leftOut := 0
	for _, group := range bySimilarity(findings) {
		if len(parts) < mostGroups {
			parts = append(parts, group.String())
		} else {
			leftOut += len(group.findings)
		}
	}
	if leftOut > 0 {
		parts = append(parts, "and "+render.Grouped(float64(leftOut), 0)+" more")
	}
	return strings.Join(parts, " | ")
}

// subjects names what the findings of one status are about: input files, the stages
// whose coefficients have it, and the errors behind the intervals.
func subjects(findings []manifest.Finding) string {
	var files, stages, rest []string
	var others []manifest.Finding
	seen := map[string]bool{}
	for _, f := range findings {
		if seen[f.Message] { // two stages use the same coefficients
			continue
		}
		seen[f.Message] = true
		switch {
		case strings.HasSuffix(f.Code, "_inputs"):
			files = appendNew(files, fileOf(f))
		case strings.HasSuffix(f.Code, "_coefficients"):
			stages = appendNew(stages, f.Stage)
		case strings.HasSuffix(f.Code, "_errors"):
			rest = appendNew(rest, "errors behind the intervals")
		default:
			others = append(others, f)
		}
	}
	for _, kind := range byKind(others) {
		const mostInFull = 3
		if len(kind) > mostInFull {
			rest = append(rest, shortened(kind))
			continue
		}
		for _, f := range kind {
			rest = appendNew(rest, withStage(f))
		}
	}

	var parts []string
	if files != nil {
		parts = append(parts, "rows of "+fault.Names(files))
	}
	if stages != nil {
		parts = append(parts, "coefficients for "+fault.Names(stages))
	}
	return strings.Join(append(parts, rest...), "; ")
}

// shortened is oneKind, or only the first finding and their number where that would fill the screen.
func shortened(findings []manifest.Finding) string {
	const mostCharacters = 500
	if text := oneKind(findings); len(text) <= mostCharacters {
		return text
	}
	return withStage(findings[0]) + " (and " + render.Grouped(float64(len(findings)-1), 0) + " more)"
}

// fileOf returns the file of a message such as "drain.csv: 3 of 9 rows are assumed".
func fileOf(f manifest.Finding) string {
	end := strings.LastIndex(f.Message, ": ")
	if end < 0 {
		return f.Stage
	}
	return f.Message[:end]
}

func appendNew(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

package read

import (
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
)

// Findings says what was skipped or guessed, each with the file's name.
func (s *Sheet) Findings() []manifest.Finding {
	findings := slices.Clone(s.Notes)
	for i := range findings {
		findings[i].Message = s.File + ": " + findings[i].Message
	}
	return findings
}

func (s *Sheet) addFinding(severity, code, message string) {
	finding := manifest.Finding{Severity: severity, Code: code, Message: message}
	if !slices.Contains(s.Notes, finding) {
		s.Notes = append(s.Notes, finding)
	}
}

// notef reports something that was done on the user's behalf.
func (s *Sheet) notef(format string, args ...any) {
	s.addFinding(manifest.Note, "reading", fmt.Sprintf(format, args...))
}

// warnf reports something that may have been misread.
func (s *Sheet) warnf(format string, args ...any) { s.warnAs("reading", format, args...) }

// warnAs is warnf for a doubt that has a code of its own, by which a config can accept it.
func (s *Sheet) warnAs(code, format string, args ...any) {
	s.addFinding(manifest.Warning, code, fmt.Sprintf(format, args...))
}

// isRemark reports whether a column is, by its name, for people alone.
func isRemark(name string) bool {
	return slices.Contains([]string{"note", "notes", "comment", "file", "line"}, fold(name))
}

// noteUnread names the columns that nothing uses, since one may be a slip for a
// column that is absent.
func (s *Sheet) noteUnread(absent []string) {
	const shortest = 4 // any short name is near any other
	names := slices.Clone(s.Unread)
	for i, name := range names {
		if nearest, likely := fault.Nearest(name, absent); likely && len(name) >= shortest {
			names[i] += " (not " + nearest + "?)"
		}
	}
	if len(names) > 0 {
		s.notef("columns not read: %s", fault.Names(names))
	}
}

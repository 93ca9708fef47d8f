package finding

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
)

func warning(stage, code, message string) manifest.Finding {
	return manifest.Finding{Stage: stage, Severity: manifest.Warning, Code: code, Message: message}
}

func note(stage, code, message string) manifest.Finding {
	return manifest.Finding{Stage: stage, Severity: manifest.Note, Code: code, Message: message}
}

func inRegion(region string, f manifest.Finding) manifest.Finding {
	f.Region = region
	return f
}

func expectLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestStatusesAreRankedAndMergedOverStages(t *testing.T) {
	got := Brief([]manifest.Finding{
		warning("growing_stock", "extrapolated", "2024: outside the inventories"),
		warning("litter", "assumed_coefficients", "mine: 2 are assumed"),
		warning("soil", "unconfirmed_coefficients", "liski2005: 10 are unconfirmed"),
		warning("soil_steady_state", "unconfirmed_coefficients", "liski2005: 10 are unconfirmed"),
		warning("shares", "unconfirmed_inputs", "a: b.csv: 1 of 2 rows are unconfirmed"),
		warning("uncertainty", "assumed_errors", "the intervals rest on assumed errors of drain"),
		warning("drain", "generated_inputs", "drain.csv: 9 of 9 rows are generated"),
	})
	expectLines(t, got,
		"warning: the result rests on generated figures, which are not real: rows of drain.csv",
		"warning: the result rests on unconfirmed figures, not checked against a source: "+
			"rows of a: b.csv; coefficients for soil",
		"warning: the result rests on assumed figures: coefficients for litter; errors behind the intervals",
		"warning: growing_stock: 2024: outside the inventories")
}

func TestOnlyANoteOfAKnownCodeIsLeftOut(t *testing.T) {
	got := Brief([]manifest.Finding{
		note("a", "allocated", "split"),
		note("a", "reading", "skipped"),
		warning("a", "allocated", "split badly"),
		note("a", "unheard_of", "new"),
		warning("a", "assumed_unheard_of", "newer"),
	})
	expectLines(t, got, "warning: a: split badly", "note: a: new", "warning: a: newer")
}

func TestWarningsOfAKindShareALineThatNamesEach(t *testing.T) {
	of := func(message string) manifest.Finding { return warning("s", "reading", message) }
	for want, findings := range map[string][]manifest.Finding{
		"the index of north lacks 1990, so its mean is used (2 more like it: south lacks 1990; east lacks 1991)": {
			of("the index of north lacks 1990, so its mean is used"),
			of("the index of south lacks 1990, so its mean is used"),
			of("the index of east lacks 1991, so its mean is used"),
		},
		"the rain is low in 1990, 1995, 1999 (1 more like it: 1990, 1996, 1999)": {
			of("the rain is low in 1990, 1995, 1999"),
			of("the rain is low in 1990, 1996, 1999"),
		},
		"North Karelia has one inventory (1 more like it: South Karelia)": {
			inRegion("North Karelia", of("North Karelia has one inventory")),
			inRegion("South Karelia", of("South Karelia has one inventory")),
		},
		"it is dry (2 more like it: south; soil)": {
			of("it is dry"),
			inRegion("south", of("it is dry")),
			warning("soil", "reading", "it is dry"),
		},
		"a.csv: a row is hidden | s: b.csv: 999 may be a code for missing": {
			of("a.csv: a row is hidden"),
			of("b.csv: 999 may be a code for missing"),
		},
		`a\nb\x1b[2J`: {of("a\nb\x1b[2J")},
	} {
		expectLines(t, Brief(findings), "warning: s: "+want)
	}
}

func TestThousandsOfWarningsMakeAShortLineWithTheirCount(t *testing.T) {
	var alike, unlike []manifest.Finding
	for i := range 3000 {
		alike = append(alike, warning("s", "single_inventory", fmt.Sprintf("r%d has one inventory", i)))
		unlike = append(unlike, warning("s", "reading", fmt.Sprintf("a%d b%d", i, i)))
	}
	lines := Brief(slices.Concat(alike, unlike))
	if len(lines) != 2 || len(lines[0]) > 250 || len(lines[1]) > 250 {
		t.Fatalf("%d lines: %.600q", len(lines), lines)
	}
	if !strings.HasPrefix(lines[0], "warning: s: r0 has one inventory (2,999 more like it: r1; r2; ") {
		t.Error(lines[0])
	}
	if !strings.HasSuffix(lines[1], "s: a7 b7 | and 2,992 more") {
		t.Error(lines[1])
	}
}

func TestMergedAndAllKeepTheNotes(t *testing.T) {
	findings := []manifest.Finding{
		note("", "reading", "line 2 is skipped"),
		note("", "reading", "line 7 is skipped"),
		note("", "reading", "columns not read: owner"),
		warning("", "reading", "it may be cut off"),
	}
	expectLines(t, Merged(findings),
		"note: line 2 is skipped (1 more like it: 7)", "note: columns not read: owner", "warning: it may be cut off")
	expectLines(t, All(findings[2:]), "warning: it may be cut off [reading]", "note: columns not read: owner [reading]")
}

func TestManyFindingsOfOneStatusDoNotFillTheScreen(t *testing.T) {
	var findings []manifest.Finding
	for i := range 40 {
		message := strings.Repeat(fmt.Sprint("word", i, " "), 12+i)
		findings = append(findings, warning("wood_products", "wood_production_filled", message))
	}
	got := Brief(findings)
	if len(got) != 1 || len(got[0]) > 200 || !strings.HasSuffix(got[0], "(and 39 more)") {
		t.Errorf("got %q", got)
	}
}

// Package nid drafts the forest chapter of a national inventory document from a stored run. It is prose
// for a reviewer, and so names no files, runs or config keys. It selects and adds stored figures; only the
// causes of a recalculation take reruns.
package nid

import (
	"cmp"
	"context"
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// firstReportedYear is where the UNFCCC's time series start.
const firstReportedYear = 1990

// Options says what the chapter is about.
type Options struct {
	// Run and Against refer to the latest submission and, unless it is empty, the previous one.
	Run, Against string
	// Years is by default from 1990 to the last year that is not projected.
	Years   table.Span
	Country string
	// Progress, if set, hears of the reruns.
	Progress stage.Progress
}

// chapter writes one section after another. After a failed query it reads nothing more.
type chapter struct {
	*document.Document
	*reader
	options Options
	years   table.Span
	// start is the run's first year, which has stocks and no changes.
	start     int
	config    configuration
	caveats   caveat.Set
	emissions emissions
	findings  []row
	factors   []row
}

// Draft returns the chapter.
func Draft(ctx context.Context, s *store.Store, o Options) (*document.Document, error) {
	run, err := s.Resolve(o.Run)
	if err != nil {
		return nil, err
	}
	r, err := openReader(ctx, s, run)
	if err != nil {
		return nil, err
	}
	c := &chapter{Document: &document.Document{}, reader: r, options: o}
	c.err = c.load()
	if c.err == nil {
		c.write()
	}
	if err := c.close(); err != nil {
		return nil, err
	}
	return c.Document, nil
}

func (c *chapter) write() {
	c.Title = "Forest land"
	if c.options.Country != "" {
		c.Title += ": " + c.options.Country
	}
	c.Subtitle = "Draft chapter of the national inventory document, " + span(c.years.First, c.years.Last)

	sections := []struct {
		title string
		write func()
	}{
		{"Overview", c.writeOverview},
		{"Areas", c.writeAreas},
		{"Methods and tiers", c.writeMethods},
		{"Activity data and factors", c.writeData},
		{"Results by category", c.writeResults},
		{"Uncertainty", c.writeUncertainty},
		{"Time-series consistency", c.writeConsistency},
		{"Quality control", c.writeChecks},
		{"Recalculations", c.writeRecalculations},
	}
	for i, section := range sections {
		c.Section(fmt.Sprintf("%d %s", i+1, section.title))
		section.write()
	}
	c.writeFactorAnnex()
}

func (c *chapter) load() (err error) {
	if !c.has("emissions") || !c.has("national_budget") {
		return fault.Newf("the run has no carbon budget, so there is no chapter to draft").
			WithHint("add the stages growing_stock and biomass, and run again")
	}
	c.years, err = c.chooseYears()
	if err != nil {
		return err
	}
	c.config, err = configurationOf(c.run)
	if err != nil {
		return err
	}
	c.caveats, err = caveat.Of(c.ctx, c.store, c.run)
	if err != nil {
		return err
	}
	c.emissions = c.readEmissions(c.years)
	c.findings = c.from("findings", "SELECT * FROM findings ORDER BY severity DESC, stage, code, region, message")
	// Two stages use the same warming potentials.
	const factors = `
		SELECT DISTINCT * REPLACE (replace(stage, 'national_emissions', 'emissions') AS stage) FROM coefficients
		ORDER BY ALL`
	c.factors = c.from("coefficients", factors)
	return c.err
}

func (c *chapter) chooseYears() (table.Span, error) {
	past := c.pastYears()
	c.start = past.First
	asked := c.options.Years
	switch {
	case c.err != nil:
		return past, c.err
	case asked == table.Span{} && past.Has(firstReportedYear):
		return table.Span{First: firstReportedYear, Last: past.Last}, nil
	case asked != table.Span{} && (!past.Has(asked.First) || !past.Has(asked.Last)):
		return past, fault.Newf("the run does not have all of %s", span(asked.First, asked.Last)).
			WithHint("give --years within %s; projected years are no part of an inventory", span(past.First, past.Last))
	}
	return cmp.Or(asked, past), nil
}

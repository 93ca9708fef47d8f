// Package report writes a stored run as one HTML page that needs no network.
// Every number is computed here; the page's scripts only draw them.
package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/app/compare"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Options says what to show.
type Options struct {
	// Run names the run, and Against an earlier one to compare it with, or none.
	Run, Against string
	// Attribute splits the recalculation among its causes, which takes reruns.
	Attribute bool
	Progress  stage.Progress
	// With names other runs to draw beside it, and Drafts adds the drafts that have its name.
	With   []string
	Drafts bool
	// Title defaults to the run's name.
	Title string
	// Regions names those that the reader can switch to. By default, the largest.
	Regions []string
	// Decade is a year of the decade whose budget is drawn at first, or 0.
	Decade int
}

// builder gathers a page. It keeps its first error, after which queries give no rows.
type builder struct {
	ctx     context.Context
	store   *store.Store
	run     manifest.Run
	reader  *catalog.Reader
	config  *config.Config
	caveats caveat.Set
	options Options
	log     store.Log
	placeOf func(id string) store.Place
	regions regions
	// barelyExtrapolated lists the years that the page does not mark, though a few regions are extrapolated.
	barelyExtrapolated []int
	// standings compares the nation, under the empty name, and each region with the reported figures.
	standings map[string]*compare.Standing
	err       error
}

// fail keeps an error, unless there is an earlier one.
func (b *builder) fail(err error) { b.err = cmp.Or(b.err, err) }

// Write writes the page, and returns what its maker should be warned of.
func Write(ctx context.Context, w io.Writer, s *store.Store, o Options) (notices []string, err error) {
	p, err := build(ctx, s, o)
	if err != nil {
		return nil, err
	}
	return p.notices, p.write(w)
}

func build(ctx context.Context, s *store.Store, o Options) (*page, error) {
	b := &builder{ctx: ctx, store: s, options: o}
	b.readRecord()
	if err := b.readRun(); err != nil {
		return nil, err
	}
	reader, err := catalog.NewReader(ctx, s, b.run.ID)
	if err != nil {
		return nil, err
	}
	b.reader = reader
	p := b.page()
	b.fail(reader.Close())
	return p, b.err
}

func (b *builder) page() *page {
	o := b.options
	name := render.Capital(strings.NewReplacer("_ghg", " GHG", "_", " ").Replace(b.run.Name))
	p := &page{
		Title:   cmp.Or(o.Title, name, "Forest carbon"),
		Kind:    "Fitted models and sample estimates",
		Land:    b.config.Land,
		RunID:   b.run.ID,
		Version: b.run.Version,
		Date:    b.run.Created.UTC().Format(time.DateOnly),
		Status:  b.status(),
		Stamp:   stamp{Country: cmp.Or(name, o.Title), Run: store.Short(b.run.ID), IsDraft: b.isDraft(b.run.ID)},
	}

	scopes := b.scopes(p)
	checks := b.countChecks()
	p.Cautions = b.cautions(scopes != nil, checks)
	if scopes != nil {
		b.addBudget(p, scopes)
	} else {
		p.Answers = b.fitAnswers()
		p.add(b.recalculationSection(p))
	}
	p.add(b.fitSections()...)
	p.add(b.checkSection(checks), b.findingSection(), b.publicationSection(), b.stageSection(), b.inputSection())
	p.Citations, p.CitationNote = b.citations()
	return p
}

// readRun finds the run. Where drafts are asked for and nothing is published yet, it is the first draft.
func (b *builder) readRun() (err error) {
	b.run, err = b.store.Resolve(b.options.Run)
	if errors.Is(err, store.ErrNotFound) && b.options.Drafts && b.options.Run == store.Current {
		if drafts := b.drafts(); drafts != nil {
			b.run = drafts[0]
			err = nil
		}
	}
	if err := cmp.Or(err, b.err); err != nil {
		return err
	}
	b.config, err = history.Config(b.run)
	if err != nil {
		b.config = &config.Config{} // that of another version; it only supplies words
	}
	b.caveats, err = caveat.Of(b.ctx, b.store, b.run)
	return err
}

// addBudget adds the answers and the sections of a run that has a carbon budget.
func (b *builder) addBudget(p *page, scopes []*scope) {
	nation := scopes[0]
	p.Stamp.Years = span(nation.years[0], nation.latestYear())
	p.Kind = "Forest carbon budget, " + p.Stamp.Years
	if last := slices.Max(nation.years); last > nation.latestYear() {
		p.Kind += fmt.Sprintf(", projected to %d", last)
	}
	p.notices = b.undrawnReported(nation.years)
	inWords := b.coverageWords()
	for _, s := range scopes {
		p.Answers = append(p.Answers, s.answer(b.caveats, inWords))
	}
	p.add(b.recalculationSection(p))
	p.add(b.scenarioSection(p))
	b.readStandings(nation)
	for i, s := range scopes {
		p.Answers[i].add(b.reportedBrief(s))
	}
	p.add(b.sinkSection(scopes), b.rankingSection(nation), b.reportedSection(scopes),
		b.emissionSection(scopes), b.landSection(scopes), b.stockSection(scopes), b.ageSection(scopes),
		b.referenceSection(scopes), b.flowSection(scopes), b.decadeSection(scopes), b.uncertaintySection(scopes))
}

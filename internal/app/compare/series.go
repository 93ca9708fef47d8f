package compare

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// pair is a row of run_against_reported.
type pair struct {
	year                  int
	ours, theirs, gap     float64
	inside                sql.NullBool
	leftOut, notEstimated string
}

// series holds the figures of a reported series for the nation or one region.
type series struct {
	name, region string
	// pairs has each quantity's figures by ascending year.
	pairs map[string][]pair
}

// readSeries returns the series by name, and the nation's before the regions'. A run may have none.
func readSeries(ctx context.Context, s *store.Store, run manifest.Run) (all []*series, err error) {
	if !catalog.Has(run, "reported") || !catalog.Has(run, "emissions") {
		return nil, nil
	}
	const query = `
		SELECT series, coalesce(region, '') AS place, quantity, year,
			coalesce(ours, 'NaN'), theirs, coalesce(gap, 'NaN'), inside,
			coalesce(left_out, ''), coalesce(not_estimated, '')
		FROM run_against_reported ORDER BY series, place, quantity, year`
	rows, err := catalog.Statement{SQL: query, PlanOnce: true}.Run(ctx, s, run.ID)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()

	var last *series
	for rows.Next() {
		var name, region, quantity string
		var p pair
		err := rows.Scan(&name, &region, &quantity, &p.year, &p.ours, &p.theirs, &p.gap, &p.inside,
			&p.leftOut, &p.notEstimated)
		if err != nil {
			return nil, err
		}
		if last == nil || last.name != name || last.region != region {
			last = &series{name: name, region: region, pairs: map[string][]pair{}}
			all = append(all, last)
		}
		last.pairs[quantity] = append(last.pairs[quantity], p)
	}
	return all, rows.Err()
}

// compared returns a quantity's figures in the years of a period that the run has too.
func (s *series) compared(quantity string, period table.Span) (pairs []pair) {
	for _, p := range s.pairs[quantity] {
		if period.Has(p.year) && !table.IsNull(p.ours) {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// uncompared says which of the figures of a period the run lacks.
func (s *series) uncompared(period table.Span) (notes []string) {
	var gaps []string
	quantities := map[string][]string{} // by the years that they lack
	for _, sum := range catalog.EmissionSums() {
		var years []int
		for _, p := range s.pairs[sum.Name] {
			if period.Has(p.year) && table.IsNull(p.ours) {
				years = append(years, p.year)
			}
		}
		if years == nil {
			continue
		}
		written := fault.Years(years)
		if quantities[written] == nil {
			gaps = append(gaps, written)
		}
		quantities[written] = append(quantities[written], sum.Name)
	}
	for _, years := range gaps {
		notes = append(notes, fmt.Sprintf("%s: not compared in %s, where the run has no figure: %s.",
			title(s.name, s.region), years, strings.Join(quantities[years], ", ")))
	}
	return notes
}

func title(series, region string) string {
	if region == "" {
		return render.Printable(series)
	}
	return render.Printable(series + ", region " + region)
}

// coverage says how the two sides of some figures differ in what they include.
func coverage(pairs []pair) string {
	var texts []string
	leftOut := describeParts(pairs, func(p pair) string { return p.leftOut })
	if leftOut != "" {
		texts = append(texts, "both are without "+leftOut+", which the run lacks")
	}
	notEstimated := describeParts(pairs, func(p pair) string { return p.notEstimated })
	if notEstimated != "" {
		texts = append(texts, "the run lacks some or all of "+notEstimated+", which the reported figure may include")
	}
	return strings.Join(texts, "; ")
}

// describeParts words the parts that a column of the figures lists, with their years unless it is all of them.
func describeParts(pairs []pair, column func(pair) string) string {
	var labels []string
	for _, sum := range catalog.EmissionSums() {
		var years []int
		for _, p := range pairs {
			if slices.Contains(strings.Split(column(p), ", "), sum.Name) {
				years = append(years, p.year)
			}
		}
		if len(years) == len(pairs) {
			labels = append(labels, sum.Label)
		} else if years != nil {
			labels = append(labels, sum.Label+" ("+fault.Years(years)+")")
		}
	}
	return render.Listed(labels)
}

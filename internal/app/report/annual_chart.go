package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// trace is a series of a scope, drawn as a line.
type trace struct {
	series, name   string
	colour, dashes int
}

// annualChart describes a chart of annual series, with a view for each scope.
type annualChart struct {
	id, title, caption, unit string
	traces                   []trace
	wide, zero               bool
	// inventories marks their years on the first trace.
	inventories bool
	// breaks marks the years in which the coverage changes.
	breaks bool
	// onlySeries, if set, names the one reported series to draw for a quantity, or none for all.
	onlySeries func(s *scope, quantity string) string
	// note, if set, adds to the caption for one scope.
	note func(*scope) string
}

func (c annualChart) draw(scopes []*scope) *chart {
	drawn := &chart{
		ID:      c.id,
		Title:   c.title,
		Caption: c.caption,
		Wide:    c.wide,
		Follows: []string{"region"},
		Views:   map[string]*view{},
	}
	for i, s := range scopes {
		if v := c.view(s); v != nil {
			drawn.Views[strconv.Itoa(i)] = v
		}
	}
	return drawn
}

func (c annualChart) view(s *scope) *view {
	v := &view{Kind: yearChart, X: "Year", Zero: c.zero, Shades: s.shades()}
	var withoutBand []string
	for _, t := range c.traces {
		values := s.values(t.series)
		if !anyKnown(values) {
			continue
		}
		if t.series == "measured_increment_m3" && s.prorated["increment"] {
			t.name = "Share of a wider measured increment"
		}
		low, high := s.band(t.series)
		if low == nil && s.hasDraws {
			withoutBand = append(withoutBand, "“"+t.name+"”")
		}
		if t.colour == black {
			// The band of a line for comparison would hide that of the main one.
			low = nil
			high = nil
		}
		v.Layers = append(v.Layers, layer{
			Name:    t.name,
			Mark:    lineMark,
			Colour:  t.colour,
			Variant: t.dashes,
			X:       numbers(s.years),
			Y:       numbers(values),
			Low:     numbers(low),
			High:    numbers(high),
		})
	}
	if v.Layers == nil {
		return nil
	}

	if len(withoutBand) == len(v.Layers) {
		v.Note = "The uncertainty analysis gives no interval for this figure."
	} else if withoutBand != nil {
		v.Note = "The uncertainty analysis gives no interval for " + render.Listed(withoutBand) + "."
	}
	if c.note != nil {
		v.Note = render.Sentences(c.note(s), v.Note)
	}

	for t, year := range s.years {
		if c.breaks && t > 1 && s.coverage[t] != s.coverage[t-1] {
			v.Breaks = append(v.Breaks, year)
		}
	}
	if c.inventories {
		v.Layers = append(v.Layers, s.inventoryLayers(v.Layers[0])...)
	}
	for _, t := range c.traces {
		reported := s.reportedLayers(t)
		if c.onlySeries != nil {
			only := c.onlySeries(s, t.series)
			reported = slices.DeleteFunc(reported, func(l layer) bool { return only != "" && l.Legend != only })
		}
		v.Layers = append(v.Layers, reported...)
	}
	v.rescale(c.unit)
	return v
}

// The kinds of inventory year.
const (
	wholeInventory   = "Forest inventory"
	shareOfInventory = "Share of a wider inventory"
	someRegions      = "Inventory of some regions"
)

// inventoryKind is empty in a year without an inventory.
func (s *scope) inventoryKind(t int) string {
	if s.partial[t] == "" && s.basis[t] == "inventory" {
		return wholeInventory
	}
	return s.partial[t]
}

// inventoryLayers marks the inventories' years on a line. Only a measurement of the
// whole scope is a dot.
func (s *scope) inventoryLayers(line layer) (layers []layer) {
	const diamond = 3
	kinds := []layer{
		{Name: wholeInventory, Mark: dotMark, Colour: black},
		{Name: shareOfInventory, Mark: ringMark, Colour: black, Variant: diamond},
		{Name: someRegions, Mark: ringMark, Colour: black, Variant: diamond},
	}
	for _, points := range kinds {
		for t := range s.years {
			if s.inventoryKind(t) == points.Name {
				points.X = append(points.X, line.X[t])
				points.Y = append(points.Y, line.Y[t])
			}
		}
		if points.X != nil {
			layers = append(layers, points)
		}
	}
	return layers
}

// reportedLayers returns a layer for each reported series of the trace's quantity.
// A series keeps its shape from chart to chart.
func (s *scope) reportedLayers(t trace) (layers []layer) {
	var names []string
	for _, r := range s.reported {
		name := r.Text("series")
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		quantity := strings.TrimPrefix(t.series, onMineral)
		if r.Text("quantity") != quantity || table.IsNull(r.Number("value")) {
			continue
		}
		if layers == nil || layers[len(layers)-1].Legend != name {
			layers = append(layers, layer{
				Name:    t.name + ": " + name,
				Legend:  name,
				Mark:    ringMark,
				Colour:  t.colour,
				Variant: len(names) - 1,
			})
		}
		layers[len(layers)-1].addPoint(r.Number("year"), r.Number("value"))
	}
	return layers
}

func chartsOf(scopes []*scope, annual ...annualChart) (charts []*chart) {
	for _, a := range annual {
		charts = append(charts, a.draw(scopes))
	}
	return charts
}

package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// queryChart describes a chart over years as a query and a kind of mark.
//
// The query gives series, year and value, ordered by series and year. It may also give:
//   - scope, so that the chart follows the reader's region. It then reads the table under the name scoped, which
//     has each row once for the nation and once for its region, or joins shown (scope, region);
//   - choice, for a list from which the reader chooses one view;
//   - mark and unit, where they differ among the rows.
type queryChart struct {
	id, title, caption, unit string
	// table is the one without which there is no chart.
	table, query string
	// mark is lineMark or stackMark.
	mark string
	// total, if set, names a line for the sum of the series.
	total string
	// note goes with each view, and so into a saved picture.
	note string
	// choice labels the list of choices.
	choice string
	// words and choiceWords, if set, turn the names of series and choices into a reader's.
	words, choiceWords func(string) string
	// ordered colours the series by a ramp.
	ordered, narrow bool
}

// positions numbers names in the order in which they are first seen.
type positions []string

func (p *positions) of(name string) int {
	if !slices.Contains(*p, name) {
		*p = append(*p, name)
	}
	return slices.Index(*p, name)
}

// draw returns nil if the run has nothing for the chart.
func (b *builder) draw(f queryChart, scopes []*scope) *chart {
	if !b.has(f.table) {
		return nil
	}
	columns, rows := b.queryScopes(f, scopes)
	c := &chart{ID: f.id, Title: f.title, Caption: f.caption, Wide: !f.narrow, Views: map[string]*view{}}
	isRegional := slices.Contains(columns, "scope")
	if isRegional {
		c.Follows = []string{"region"}
	}

	var series, choices positions
	for _, r := range rows {
		var key []string
		s := scopes[0]
		if isRegional {
			s = scopes[r.Integer("scope")]
			key = append(key, strconv.Itoa(r.Integer("scope")))
		}
		if table.IsNull(r.Number("value")) || !slices.Contains(s.years, r.Integer("year")) {
			continue
		}
		if f.choice != "" {
			key = append(key, strconv.Itoa(choices.of(r.Text("choice"))))
		}
		v := c.Views[strings.Join(key, "/")]
		if v == nil {
			v = &view{Kind: yearChart, X: "Year", Y: cmp.Or(r.Text("unit"), f.unit), Zero: true, Shades: s.shades()}
			c.Views[strings.Join(key, "/")] = v
		}
		f.layerOf(v, r, series.of(r.Text("series"))).addPoint(r.Number("year"), r.Number("value"))
	}

	for _, v := range c.Views {
		v.Note = f.note
		if f.ordered {
			v.Ramp = len(series)
		}
		if f.total != "" && len(v.Layers) > 1 {
			v.Layers = append(v.Layers, sumOf(f.total, v.Layers))
		}
		v.rescale(v.Y)
	}
	if f.choice != "" {
		c.Selector = &selector{ID: f.id + "-choice", Label: f.choice}
		for _, name := range choices {
			c.Selector.Options = append(c.Selector.Options, inWords(f.choiceWords, name))
		}
		c.Follows = append(c.Follows, c.Selector.ID)
	}
	return c
}

// queryScopes runs a chart's query, after the definitions of shown and scoped if it gives a scope.
func (b *builder) queryScopes(f queryChart, scopes []*scope) (columns []string, rows []row) {
	if !strings.Contains(f.query, "scope") {
		return b.queryColumns(f.query)
	}
	var values []string
	var regions []any
	for i, s := range scopes {
		values = append(values, fmt.Sprintf("(%d, ?::VARCHAR)", i))
		regions = append(regions, cmp.Or(s.region, b.regions.only()))
	}
	const query = `
		WITH shown (scope, region) AS (VALUES %[1]s), scoped AS NOT MATERIALIZED (
			SELECT 0 AS scope, * FROM %[2]s
			UNION ALL SELECT scope, t.* FROM %[2]s AS t JOIN shown USING (region) WHERE scope > 0
		) %[3]s`
	return b.queryColumns(fmt.Sprintf(query, strings.Join(values, ", "), f.table, f.query), regions...)
}

// layerOf finds or adds the layer of a row, whose series has a position among those of all views.
func (f queryChart) layerOf(v *view, r row, position int) *layer {
	name := inWords(f.words, r.Text("series"))
	if i := slices.IndexFunc(v.Layers, func(l layer) bool { return l.Name == name }); i >= 0 {
		return &v.Layers[i]
	}
	l := layer{Name: name, Mark: cmp.Or(r.Text("mark"), f.mark), Colour: position}
	l.Variant = position + position/len(seriesColours) // a colour that comes again has other dashes
	if l.Mark == ringMark {
		// Reported figures follow the run's line, and keep the shapes that they have in an annualChart.
		l.Legend = name
		l.Variant = max(0, position-1)
	}
	if !f.ordered {
		l.Colour = seriesColours[position%len(seriesColours)]
	}
	v.Layers = append(v.Layers, l)
	return &v.Layers[len(v.Layers)-1]
}

func sumOf(name string, layers []layer) layer {
	sums := map[number]number{}
	var years []number
	for _, l := range layers {
		years = append(years, l.X...)
		for i, year := range l.X {
			sums[year] += l.Y[i]
		}
	}
	slices.Sort(years)
	total := layer{Name: name, Mark: lineMark, Colour: black, X: slices.Compact(years)}
	for _, year := range total.X {
		total.Y = append(total.Y, sums[year])
	}
	return total
}

// drawAll draws some charts.
func (b *builder) drawAll(scopes []*scope, queries ...queryChart) (charts []*chart) {
	for _, f := range queries {
		charts = append(charts, b.draw(f, scopes))
	}
	return charts
}

package report

import "encoding/json"

// chart is a figure of the page, with a view for each choice of the selectors that it follows.
type chart struct {
	ID      string   `json:"id"`
	Follows []string `json:"follows,omitempty"`
	// Views is keyed by the positions of the choices, joined by a slash.
	Views map[string]*view `json:"views"`

	Title   string `json:"title"`
	Caption string `json:"-"`
	Number  int    `json:"-"`
	Wide    bool   `json:"-"`
	// Selector, if set, is one that only this chart follows.
	Selector *selector `json:"-"`
}

// The kinds of view, each of which assets/page.js gives a drawing function.
const (
	yearChart     = "years"
	scatterChart  = "scatter"
	rankChart     = "ranks"
	waterfall     = "waterfall"
	budgetDiagram = "budget"
	stageDiagram  = "stages"
)

// view is one drawing. Its numbers are in the units that X and Y name.
type view struct {
	Kind string `json:"kind"`
	X    string `json:"x,omitempty"`
	Y    string `json:"y,omitempty"`
	Note string `json:"note,omitempty"`
	// Years names those of a view that is not drawn over years, and Unit its unit if neither axis does.
	Years string `json:"years,omitempty"`
	Unit  string `json:"unit,omitempty"`
	// Ramp, if set, is the number of steps in a ramp of colours that replaces the palette.
	Ramp int `json:"ramp,omitempty"`
	// Signed colours ranked bars as sinks and sources.
	Signed bool `json:"signed,omitempty"`
	// Zero keeps zero on the vertical axis, and Diagonal draws the line y = x.
	Zero     bool    `json:"zero,omitempty"`
	Diagonal bool    `json:"diagonal,omitempty"`
	Layers   []layer `json:"layers,omitempty"`
	Shades   []shade `json:"shades,omitempty"`
	// Breaks lists the first years of another coverage.
	Breaks []int  `json:"breaks,omitempty"`
	Bars   []bar  `json:"bars,omitempty"`
	Nodes  []node `json:"nodes,omitempty"`
}

// The positions in the palette of assets/style.js.
const (
	blue = iota
	vermilion
	green
	orange
	purple
	black
)

// seriesColours lists the whole palette but black, which is for totals.
var seriesColours = []int{blue, vermilion, green, orange, purple, 6, 7, 8, 9, 10, 11, 12}

// The marks of a layer.
const (
	lineMark = "line"
	dotMark  = "dots"
	ringMark = "rings"
	barMark  = "bars"
	// stackMark is for bars that stand on those of the layers before.
	stackMark = "stack"
)

// layer is one series of a chart.
type layer struct {
	Name   string `json:"name"`
	Mark   string `json:"mark"`
	Colour int    `json:"colour"`
	// Variant picks a line's dashes or a ring's shape, so that colour is never the only cue.
	Variant int `json:"variant,omitempty"`
	// Legend is set for reported figures. It is their series, whose entry several layers may share.
	Legend string   `json:"legend,omitempty"`
	X      []number `json:"x,omitempty"`
	Y      []number `json:"y"`
	Low    []number `json:"low,omitempty"`
	High   []number `json:"high,omitempty"`
}

// MarshalJSON writes values of X that rise by one, as years do, by the first alone, and packs the others.
func (l layer) MarshalJSON() ([]byte, error) {
	type plain layer
	short := struct {
		plain
		From *number `json:"from,omitempty"`
		Y    packed  `json:"y"`
		Low  packed  `json:"low,omitempty"`
		High packed  `json:"high,omitempty"`
	}{plain: plain(l), Y: l.Y, Low: l.Low, High: l.High}
	isRun := len(l.X) > 0
	for i, x := range l.X {
		isRun = isRun && x == l.X[0]+number(i)
	}
	if isRun {
		short.From = &l.X[0]
		short.X = nil
	}
	return json.Marshal(short)
}

func (l *layer) addPoint(x, y float64) {
	l.X = append(l.X, number(x))
	l.Y = append(l.Y, number(y))
}

// shade marks years that are extrapolated or projected.
type shade struct {
	Basis string `json:"basis"`
	First int    `json:"first"`
	Last  int    `json:"last"`
}

// bar is a named value: of a ranking, a waterfall, or a box or arrow of the budget.
type bar struct {
	Key   string `json:"key,omitempty"`
	Label string `json:"label"`
	Value number `json:"value"`
	Text  string `json:"text"`
	// Unit is set where the bars of a view differ in it.
	Unit string `json:"unit,omitempty"`
	// Mark is a second value beside a ranked one, and MarkError its standard error.
	Mark      *number `json:"mark,omitempty"`
	MarkError *number `json:"markError,omitempty"`
}

// node is a stage, with the positions of those that it reads from.
type node struct {
	Name   string `json:"name"`
	Reads  []int  `json:"reads"`
	Detail string `json:"detail"`
}

// rescale puts the layers in a unit that suits them, and names it on the axis.
func (v *view) rescale(unit string) {
	var all []float64
	for _, l := range v.Layers {
		for _, y := range l.Y {
			all = append(all, float64(y))
		}
	}
	s := scaleFor(unit, all...)
	v.Y = s.unit
	for _, l := range v.Layers {
		for _, values := range [][]number{l.Y, l.Low, l.High} {
			for i := range values {
				values[i] /= number(s.divisor)
			}
		}
	}
}

package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// A page holds this many models of a kind, and this many points of each.
const (
	maxModels = 60
	maxPoints = 400
)

// fit describes the plots of a kind of model. Its fields are SQL on its table.
type fit struct {
	id, title, intro string
	table, where     string
	// model names the model that a row belongs to, and first is the condition for listing it first.
	model, first string
	// quantity names what is predicted, with its unit.
	quantity            string
	observed, predicted string
	// x is what the fit is drawn over, if anything, and xLabel names it in plain text.
	x, xLabel string
	// curve is a query of model, x, predicted, low, high and published. Without one,
	// the predictions are drawn as points.
	curve string
}

func (b *builder) fitSection(f fit, grids ...*grid) *section {
	s := &section{ID: f.id, Title: f.title, Intro: []string{f.intro}, Grids: grids}
	if !b.has(f.table) {
		return s
	}
	models, points := groupByModel(b.fitPoints(f))
	if models == nil {
		return s
	}
	_, curves := groupByModel(b.fitCurves(f))

	s.Selector = &selector{ID: f.id, Label: "Model", Options: models}
	if len(models) > maxModels {
		s.Selector.Options = models[:maxModels]
		s.Selector.Note = fmt.Sprintf("The first %d models; the run's table %s has them all.", maxModels, f.table)
	}

	s.Charts = []*chart{
		{ID: f.id + "-fit", Title: "The fit", Wide: true},
		{
			ID:      f.id + "-predicted",
			Title:   "Observed against predicted",
			Caption: "A perfect model would put every point on the line.",
		},
		{
			ID:      f.id + "-residuals",
			Title:   "Residuals",
			Caption: "Observed less predicted. A trend or a funnel shows what the model misses.",
		},
	}
	for _, c := range s.Charts {
		c.Follows = []string{f.id}
		c.Views = map[string]*view{}
	}
	for i, model := range s.Selector.Options {
		for j, v := range f.views(points[model], curves[model]) {
			if v != nil {
				s.Charts[j].Views[strconv.Itoa(i)] = v
			}
		}
	}
	return s
}

// fitPoints samples the points of each model by a hash, so that the sample is even and the same each time.
func (b *builder) fitPoints(f fit) []row {
	const points = `
		SELECT replace(%s, '_', ' ') AS model, %s AS leads, %s AS quantity, %s AS x, %s AS observed, %s AS predicted,
			status
		FROM %s WHERE %s`
	const sample = `
		SELECT *, count(*) OVER (PARTITION BY model) AS points, dense_rank() OVER (ORDER BY NOT leads, model) AS place
		FROM (%s) WHERE observed IS NOT NULL AND predicted IS NOT NULL
		QUALIFY place <= %d AND row_number() OVER (PARTITION BY model ORDER BY hash(x, observed, predicted)) <= %d
		ORDER BY place, x, predicted, observed`
	all := fmt.Sprintf(points, f.model, f.first, f.quantity, f.x, f.observed, f.predicted, f.table, f.where)
	return b.query(fmt.Sprintf(sample, all, maxModels+1, maxPoints))
}

func (b *builder) fitCurves(f fit) []row {
	if f.curve == "" {
		return nil
	}
	const query = `
		SELECT DISTINCT * REPLACE (replace(model, '_', ' ') AS model) FROM (%s) ORDER BY model, x LIMIT 200000`
	return b.query(fmt.Sprintf(query, f.curve))
}

// groupByModel lists the models in the order of the rows.
func groupByModel(rows []row) (models []string, byModel map[string][]row) {
	byModel = map[string][]row{}
	for _, r := range rows {
		model := r.Text("model")
		if byModel[model] == nil {
			models = append(models, model)
		}
		byModel[model] = append(byModel[model], r)
	}
	return models, byModel
}

func column(rows []row, name string) []number {
	values := make([]float64, len(rows))
	for i, r := range rows {
		values[i] = r.Number(name)
	}
	if !anyKnown(values) {
		return nil
	}
	return numbers(values)
}

// views returns the fit, observed against predicted, and the residuals of one model.
func (f fit) views(points, curve []row) [3]*view {
	x := column(points, "x")
	observed := column(points, "observed")
	predicted := column(points, "predicted")
	residuals := make([]number, len(points))
	for i := range residuals {
		residuals[i] = observed[i] - predicted[i]
	}
	quantity := points[0].Text("quantity")
	note := fitNote(points)
	dots := func(name string, x, y []number) []layer {
		return []layer{{Name: name, Mark: dotMark, Colour: blue, X: x, Y: y}}
	}

	views := [3]*view{
		1: {
			Kind:     scatterChart,
			X:        "Predicted " + quantity,
			Y:        "Observed " + quantity,
			Note:     note,
			Diagonal: true,
			Layers:   dots("Observed", predicted, observed),
		},
		2: {
			Kind:   scatterChart,
			X:      "Predicted " + quantity,
			Y:      "Residual " + quantity,
			Note:   note,
			Zero:   true,
			Layers: dots("Residual", predicted, residuals),
		},
	}
	if x == nil {
		return views
	}

	v := &view{
		Kind:   scatterChart,
		X:      f.xLabel,
		Y:      render.Capital(quantity),
		Note:   note,
		Layers: dots("Observed", x, observed),
	}
	views[0] = v
	if curve == nil {
		v.Layers = append(v.Layers, layer{Name: "Predicted", Mark: ringMark, Colour: vermilion, X: x, Y: predicted})
		return views
	}
	curve = thinned(curve)
	v.Layers = append(v.Layers, layer{
		Name:   "Fitted",
		Mark:   lineMark,
		Colour: vermilion,
		X:      column(curve, "x"),
		Y:      column(curve, "predicted"),
		Low:    column(curve, "low"),
		High:   column(curve, "high"),
	})
	if published := column(curve, "published"); published != nil {
		v.Layers = append(v.Layers, layer{
			Name:    "Published model",
			Mark:    lineMark,
			Colour:  black,
			Variant: 1,
			X:       column(curve, "x"),
			Y:       published,
		})
	}
	return views
}

// thinned keeps at most maxPoints of a curve, evenly and with both ends.
func thinned(curve []row) []row {
	if len(curve) <= maxPoints {
		return curve
	}
	kept := make([]row, maxPoints)
	for i := range kept {
		kept[i] = curve[i*(len(curve)-1)/(maxPoints-1)]
	}
	return kept
}

func fitNote(points []row) (note string) {
	if all := points[0].Integer("points"); all > len(points) {
		note = fmt.Sprintf("A sample of %d of the %s points. ", len(points), render.Grouped(float64(all), 0))
	}
	warnings := []struct{ status, text string }{
		{"generated", "The data are generated, not real."},
		{"unconfirmed", "The data or equations are unconfirmed."},
		{"assumed", "The data or equations are assumed."},
	}
	for _, warning := range warnings {
		if slices.ContainsFunc(points, func(r row) bool { return r.Text("status") == warning.status }) {
			return note + warning.text
		}
	}
	return note
}

package explain

import (
	"io"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

var sourceColumns = []string{
	"kind", "from", "name", "applies_to", "value", "unit", "sd", "file", "line", "source", "status",
}

// sources has a row for each input row and each coefficient.
func (x *Explanation) sources() (rows [][]render.Cell) {
	text := render.Optional
	for _, in := range x.Inputs {
		rows = append(rows, []render.Cell{
			text("input"), text(in.Table), {}, text(in.Key), {}, {}, {}, text(in.File), render.Positive(in.Line),
			text(in.Source), text(in.Status),
		})
	}
	for _, c := range x.Coefficients {
		rows = append(rows, []render.Cell{
			text("coefficient"), text(c.Set), text(c.Parameter), text(c.AppliesTo), render.Number(c.Value),
			text(c.Unit), render.Number(c.SD),
			text(c.File), render.Positive(c.Line), text(c.Source), text(c.Status),
		})
	}
	return rows
}

// WriteSources writes every input row and coefficient behind the figure.
func (x *Explanation) WriteSources(out io.Writer, format render.Format) error {
	w := render.NewWriter(out, format, sourceColumns...)
	for _, row := range x.sources() {
		w.Row(row...)
	}
	return w.Close()
}

// WriteJSON writes the whole explanation as one object, with exact figures.
func (x *Explanation) WriteJSON(out io.Writer) error {
	value := render.Number(x.Value)
	text := render.Optional
	if x.Text != "" {
		value = text(x.Text)
	}
	return render.Object(
		[]string{
			"run_id", "table", "column", "key", "value", "unit", "notes", "steps_worked", "partial", "steps", "row",
			"stages", "sources", "warnings",
		},
		[]render.Cell{
			text(x.RunID), text(x.Table), text(x.Column.Name), text(x.Key), value, text(x.Column.Unit),
			render.ListOf(x.Notes, text),
			render.Int(x.Worked), render.Bool(x.Partial), render.ListOf(x.Steps, stepJSON), text(x.Row),
			render.ListOf(x.Stages, stageJSON),
			render.ListOf(x.sources(),
				func(row []render.Cell) render.Cell { return render.Object(sourceColumns, row) }),
			render.ListOf(x.Warnings, text),
		}).WriteJSON(out)
}

func stepJSON(s *Step) render.Cell {
	text := render.Optional
	return render.Object(
		[]string{
			"step", "stage", "name", "subject", "value", "unit", "note", "formula", "numbers", "of", "operands",
			"other_terms", "other_terms_sum",
		},
		[]render.Cell{
			render.Int(s.Number), text(s.Stage), text(s.Name), text(s.Subject), render.Number(s.Value), text(s.Unit),
			text(s.Note), text(s.Formula), text(s.Numbers),
			text(s.Of), render.ListOf(s.Operands, operandJSON), render.Int(s.Others), render.Number(s.OthersSum),
		})
}

func operandJSON(o Operand) render.Cell {
	var in Input
	if o.Input != nil {
		in = *o.Input
	} else if c := o.Coefficient; c != nil {
		in = Input{File: c.File, Line: c.Line, Source: c.Source, Status: c.Status}
	}
	text := render.Optional
	return render.Object(
		[]string{"name", "value", "from", "subject", "step", "file", "line", "source", "status"},
		[]render.Cell{
			text(o.Name), render.Number(o.Value), text(o.From), text(o.Subject), render.Positive(o.Step), text(in.File),
			render.Positive(in.Line), text(in.Source), text(in.Status),
		})
}

func stageJSON(s Stage) render.Cell {
	return render.Object([]string{"stage", "method", "settings", "equations", "reads"},
		[]render.Cell{
			render.Text(s.Name), render.Text(s.Method), render.Optional(s.Settings),
			render.ListOf(s.Equations, render.Text), render.ListOf(s.Reads, render.Text),
		})
}

package main

import (
	"encoding/json"
	"io"

	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
)

// runJSON is what --json prints. Its keys may only grow.
type runJSON struct {
	RunID    string      `json:"run_id"`
	Changed  bool        `json:"changed"`
	Warnings []string    `json:"warnings"`
	Stages   []stageJSON `json:"stages"`

	Draft bool     `json:"draft,omitzero"`
	Held  []string `json:"held_by,omitzero"`

	DryRun  bool             `json:"dry_run,omitzero"`
	Changes []history.Change `json:"changes,omitzero"`
}

type stageJSON struct {
	Name    string  `json:"name"`
	Status  string  `json:"status"`
	Rows    int     `json:"rows"`
	Seconds float64 `json:"seconds"`
	Because string  `json:"because,omitzero"`
}

func reportJSON(outcome *refresh.Report) runJSON {
	result := outcome.Result
	report := runJSON{
		RunID:    outcome.RunID,
		Changed:  result.Changed,
		Warnings: append(result.Warnings(), outcome.Notices...),
		Draft:    outcome.Status == refresh.Draft,
	}
	for _, step := range result.Steps {
		report.Stages = append(report.Stages, stageJSON{
			Name:    step.Name,
			Status:  step.Status(),
			Rows:    step.Rows,
			Seconds: step.Spent.Seconds(),
		})
	}
	return report
}

// previewJSON has the keys of a run's JSON, and the causes.
func previewJSON(p *history.Preview) runJSON {
	changes := append([]history.Change{}, p.Changes...)
	report := runJSON{RunID: p.RunID, Changed: p.Changed(), Warnings: []string{}, DryRun: true, Changes: changes}
	for _, step := range p.Steps {
		report.Stages = append(report.Stages, stageJSON{
			Name:    step.Name,
			Status:  step.Status(),
			Rows:    step.Rows,
			Because: step.Because,
		})
	}
	return report
}

// refreshJSON is what --json prints: that of run, and more. Its keys may only grow.
type refreshJSON struct {
	runJSON
	Status        string        `json:"status"`
	PreviousRunID string        `json:"previous_run_id"`
	Error         string        `json:"error,omitzero"`
	Gates         []string      `json:"failed_gates"`
	Revisions     []revisedCell `json:"revisions"`
	Sink          []revisedSink `json:"sink"`
}

type revisedCell struct {
	Kind     string   `json:"kind"`
	Table    string   `json:"table"`
	Key      string   `json:"key"`
	Column   string   `json:"column"`
	Previous *float64 `json:"previous"`
	Latest   *float64 `json:"latest"`
}

type revisedSink struct {
	Year     int      `json:"year"`
	Previous *float64 `json:"previous"`
	Latest   *float64 `json:"latest"`
}

func printRefreshJSON(w io.Writer, report *refresh.Report, failure error) error {
	out := refreshJSON{
		runJSON:       runJSON{Warnings: []string{}, Stages: []stageJSON{}},
		Status:        report.Status,
		PreviousRunID: report.Previous.ID,
		Gates:         append([]string{}, report.Reasons...),
		Revisions:     []revisedCell{},
		Sink:          []revisedSink{},
	}
	if report.Result != nil {
		out.runJSON = reportJSON(report)
	}
	if failure != nil {
		out.Error = failure.Error()
	}
	nullable := func(v float64) *float64 {
		if table.IsNull(v) {
			return nil
		}
		return &v
	}
	for _, r := range report.Revisions {
		for _, c := range r.Cells {
			out.Revisions = append(out.Revisions, revisedCell{
				Kind:     r.Kind,
				Table:    r.Table,
				Key:      r.Key,
				Column:   c.Column,
				Previous: nullable(c.Previous),
				Latest:   nullable(c.Latest),
			})
		}
	}
	for _, row := range report.Sink {
		if row.Moved() {
			out.Sink = append(out.Sink, revisedSink{row.Year, nullable(row.Previous), nullable(row.Latest)})
		}
	}
	return printJSON(w, out)
}

func printJSON[T runJSON | refreshJSON](w io.Writer, report T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

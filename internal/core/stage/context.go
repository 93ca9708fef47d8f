package stage

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Context is all that a stage sees while it binds.
type Context struct {
	// Context ends when the run is interrupted. Long kernels should watch it.
	context.Context
	// Progress is never nil.
	Progress Progress
	// Coefficients is this binding's own copy of the stage's coefficients. A stage
	// may append those that it takes from a table, before it points at any.
	Coefficients coefficient.Rows
	// Files holds the content of the stage's files.
	Files map[string][]byte
	// Open opens one of the stage's large files.
	Open func(path string) (io.ReadCloser, error)
	// Make keeps a file that the stage has made with the run, and adds it to Made.
	Make func(name string, content io.Reader) error
	Made []manifest.File
	// Faulty names, during a Check, the input tables that could not be read whole.
	Faulty map[string]bool
	// Explaining asks the stage to keep what only its kernel's Explain needs.
	Explaining bool
	// Drawing says that the kernel is bound to a run's own figures, and will be rerun on draws of them.
	Drawing bool
	// Shortcuts is nil unless the kernel is to be rerun many times, and neither reviewed nor explained.
	Shortcuts *Shortcuts
	// Arena is where the panels of a batch of regions may lie. It is nil in a small run.
	Arena *table.Arena

	// Outputs and Findings are what the stage has given so far.
	Outputs  map[string]table.Data
	Findings []manifest.Finding

	stage  string
	inputs map[string]table.Data
}

// NewContext returns a context for binding a stage to the given tables, which
// the stage must not modify.
func NewContext(ctx context.Context, s *Stage, inputs map[string]table.Data) *Context {
	return &Context{
		Context:      ctx,
		Progress:     func(string, int, int) {},
		Coefficients: slices.Clone(s.Coefficients),
		Outputs:      map[string]table.Data{},
		stage:        s.Name,
		inputs:       inputs,
	}
}

// Table returns an input row by row, or nil if it is absent.
func (c *Context) Table(name string) *table.Table {
	if data, ok := c.inputs[name]; ok {
		return data.Rows()
	}
	return nil
}

// Panel returns an input as annual series, or nil if it is absent.
func (c *Context) Panel(name string) *table.Panel {
	if data, ok := c.inputs[name]; ok {
		return table.AsPanel(data)
	}
	return nil
}

// NewPanel returns an output with no series. Nothing but the stage's kernel and Write may keep it.
func (c *Context) NewPanel(name string, years table.Span) *table.Panel {
	return c.Arena.NewPanel(name, years)
}

// Write declares an output. The kernel may fill in its numbers later.
func (c *Context) Write(data table.Data) { c.Outputs[data.Schema().Name] = data }

// Warn adds a finding about something that may make a result wrong. The caller
// may set the Region and Value of the finding that is returned.
func (c *Context) Warn(code, format string, args ...any) *manifest.Finding {
	return c.addFinding(manifest.Warning, code, fmt.Sprintf(format, args...))
}

// Note adds a finding about something that was done on the user's behalf.
func (c *Context) Note(code, format string, args ...any) *manifest.Finding {
	return c.addFinding(manifest.Note, code, fmt.Sprintf(format, args...))
}

// AddFindings adds findings that were made elsewhere, such as a reader's.
func (c *Context) AddFindings(findings ...manifest.Finding) {
	c.Findings = append(c.Findings, ofStage(c.stage, findings)...)
}

func ofStage(name string, findings []manifest.Finding) []manifest.Finding {
	findings = slices.Clone(findings)
	for i := range findings {
		findings[i].Stage = name
	}
	return findings
}

func (c *Context) addFinding(severity, code, message string) *manifest.Finding {
	c.Findings = append(c.Findings, manifest.Finding{Stage: c.stage, Severity: severity, Code: code, Message: message})
	return &c.Findings[len(c.Findings)-1]
}

// Package sqlmodel makes a user's SQL models and seeds tables of a run, and runs their SQL tests.
package sqlmodel

import (
	"context"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// Project is the user's own SQL of one plan.
type Project struct {
	// models holds the seeds too, each after those that it reads.
	models []*model
	// tests maps the file of each test to its SHA-256.
	tests map[string]string
}

// model is a SELECT that becomes a table.
type model struct {
	catalog.Statement
	name, sha256 string
	// header is the comment at the top of its file.
	header []string
	reads  []catalog.Reference
}

// Load reads the plan's SQL and orders it, without running any. What is wrong with it is added to
// the plan's faults, so that it is reported with those of the inputs.
func Load(ctx context.Context, plan *engine.Plan) (_ *Project, err error) {
	p := &Project{tests: map[string]string{}}
	if len(plan.SQL.Models)+len(plan.SQL.Seeds)+len(plan.SQL.Tests) == 0 {
		return p, nil
	}
	parser, err := catalog.NewParser(ctx)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, parser.Close()) }()

	var models []*model
	for _, file := range slices.Concat(plan.SQL.Seeds, plan.SQL.Models, plan.SQL.Tests) {
		m, err := load(ctx, parser, plan, file)
		if err := plan.Faults.Collect(err); err != nil {
			return nil, err
		}
		if slices.Contains(plan.SQL.Tests, file) { // also where the folder of tests lies in that of models
			p.tests[file] = m.sha256
		} else if f, clashes := clash(m, models); clashes {
			plan.Faults.Add(f)
		} else {
			models = append(models, m)
		}
	}
	p.models, err = ordered(models)
	return p, plan.Faults.Collect(err)
}

// load reads one file. It returns a model beside a fault too, so that its name is known.
func load(ctx context.Context, parser *catalog.Parser, plan *engine.Plan, file string) (*model, error) {
	m := &model{name: nameOf(file)}
	m.File = file
	data, err := plan.Read(file)
	if err != nil {
		return m, err
	}
	m.sha256 = manifest.HashOf(data)
	text, err := catalog.Decode(file, data)
	if err != nil {
		return m, err
	}
	if slices.Contains(plan.SQL.Seeds, file) {
		m.header = headerOf(text, "#")
		m.SQL, err = seedSQL(file, text)
		return m, err
	}
	m.header = headerOf(text, "--")
	m.SQL = text
	m.reads, err = parser.References(ctx, m.Statement)
	return m, err
}

func nameOf(file string) string {
	return strings.ToLower(strings.TrimSuffix(path.Base(file), path.Ext(file)))
}

var plainName = regexp.MustCompile(`^[a-z_][a-z0-9_]*$`)

// clash says why a model cannot have the name of its file, if it cannot.
func clash(m *model, others []*model) (fault.Fault, bool) {
	f := fault.Fault{File: m.File, Line: 1, Hint: "rename the file"}
	twin := slices.IndexFunc(others, func(other *model) bool { return other.name == m.name })
	switch {
	case !plainName.MatchString(m.name):
		f.Problem = "the file's name is that of its table, and may hold only a to z, digits and underscores, " +
			"with no digit first"
	case catalog.IsReserved(m.name) || m.name == catalog.History:
		f.Problem = "the name " + m.name + " clashes with a table or view of forestcarbon's own"
	case twin >= 0:
		f.Problem = "the name " + m.name + " clashes with that of " + others[twin].File
	}
	return f, f.Problem != ""
}

// ordered puts each model after those that it reads. A cycle is a fault.
func ordered(models []*model) ([]*model, error) {
	byName := map[string]*model{}
	for _, m := range models {
		byName[m.name] = m
	}
	var order []*model
	var faults fault.List
	var visit func(m *model, readers []string)
	visit = func(m *model, readers []string) {
		if slices.Contains(order, m) {
			return
		}
		readers = append(slices.Clone(readers), m.name)
		for _, read := range m.reads {
			start := slices.Index(readers, read.Name)
			if start >= 0 && !read.Guessed {
				cycle := strings.Join(readers[start:], " reads ") + " reads " + read.Name
				faults.Add(fault.Fault{
					File:    m.File,
					Line:    read.Line,
					Problem: "the models form a cycle: " + cycle,
					Hint:    "move what they share into a model of its own",
				})
			} else if start < 0 && byName[read.Name] != nil {
				visit(byName[read.Name], readers)
			}
		}
		order = append(order, m)
	}
	for _, m := range models {
		visit(m, nil)
	}
	return order, faults.Err()
}

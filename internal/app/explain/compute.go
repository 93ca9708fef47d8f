package explain

import (
	"cmp"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// bind computes the stage that writes a table, unless that has been done.
func (r *replay) bind(name, region string) (*binding, error) {
	s, err := r.planned(name)
	if err != nil {
		return nil, err
	}
	return r.bindStage(s, region)
}

func (r *replay) bindStage(s *stage.Stage, region string) (_ *binding, err error) {
	if !s.Regional {
		region = ""
	}
	key := bindingKey{s.Name, region}
	switch {
	case r.bindings[key] != nil:
	case s.Name == "national_budget":
		r.bindings[key], err = r.bindNational(s)
	default:
		err = r.bindUpTo(s, region)
	}
	return r.bindings[key], err
}

// bindUpTo computes a stage from the stored tables. Before a regional stage it computes
// the regional stages that feed it, whose tables the run need not have stored.
func (r *replay) bindUpTo(last *stage.Stage, region string) error {
	stages, reads := stage.Upstream(r.plan.Stages, last.Writes, func(s *stage.Stage) bool {
		return s == last || last.Regional && s.Regional && r.bindings[bindingKey{s.Name, region}] == nil
	})
	sources := map[string]*source{}
	tables := map[string]table.Data{}
	for _, name := range reads {
		input, err := r.input(name, last, region)
		if err != nil {
			return err
		}
		sources[name] = input
		tables[name] = input.data
	}

	chain, err := r.compute(stages, tables)
	if err != nil {
		return err
	}
	for _, link := range chain.Links {
		r.addBinding(link, region, sources)
	}
	return nil
}

// compute binds stages so that their kernels can give their working.
func (r *replay) compute(stages []*stage.Stage, tables map[string]table.Data) (*stage.Chain, error) {
	outer := &stage.Context{Context: r.ctx, Files: map[string][]byte{}, Open: r.plan.Open, Explaining: true}
	for _, s := range stages {
		for _, path := range s.Files {
			data, err := r.plan.Read(path)
			if err != nil {
				return nil, r.failed(s, err)
			}
			outer.Files[path] = data
		}
	}
	chain, err := stage.Bind(outer, stages, tables)
	if err != nil {
		return nil, r.failed(stages[len(chain.Links)], err)
	}
	return chain, nil
}

// failed returns the error of a stage that could not be computed again.
func (r *replay) failed(s *stage.Stage, err error) error {
	problems := strings.ReplaceAll(err.Error(), "\n", "; ")
	return cmp.Or(r.ctx.Err(), r.cannot("the stage %s fails in this program: %s", s.Name, problems))
}

// addBinding records a link whose inputs are among the sources, and adds its outputs to them.
func (r *replay) addBinding(link stage.Link, region string, sources map[string]*source) {
	b := &binding{
		stage:        link.Name,
		region:       region,
		reads:        link.Reads,
		explain:      link.Kernel.Explain,
		outputs:      map[string]*source{},
		coefficients: map[*float64]*coefficient.Row{},
	}
	for _, name := range link.Reads {
		b.addColumns(sources[name])
	}
	for name, data := range link.Context.Outputs {
		output := &source{data: data, rows: data.Rows(), binding: b}
		b.addColumns(output)
		b.outputs[name] = output
		sources[name] = output
		r.worked[name] = b.explain != nil
		r.cells += data.Len() * len(data.Schema().Columns)
	}
	rows := link.Context.Coefficients
	for i := range rows {
		b.coefficients[&rows[i].Value] = &rows[i]
	}
	r.bindings[bindingKey{link.Name, region}] = b
}

// input returns a table as a stage reads it for a region.
func (r *replay) input(name string, reader *stage.Stage, region string) (*source, error) {
	writer, err := r.planned(name)
	if err != nil {
		return nil, err
	}
	if writer.Regional && reader.Regional {
		b, err := r.bind(name, region)
		if err != nil {
			return nil, err
		}
		return b.outputs[name], nil
	}
	whole, err := r.wholeTable(name, writer)
	if err != nil || !reader.Regional {
		return whole, err
	}
	return whole.region(region), nil
}

// wholeTable returns a table of all regions. One that the run's program did not yet have is computed.
func (r *replay) wholeTable(name string, writer *stage.Stage) (*source, error) {
	if len(r.run.Tables[name]) > 0 {
		return r.stored(name)
	}
	if r.writer(name) != nil || writer.Regional || writer.Role != stage.Calculation {
		return nil, r.cannot("the run did not store the table %s", name)
	}
	b, err := r.bindStage(writer, "")
	if err != nil {
		return nil, err
	}
	return b.outputs[name], nil
}

// bindNational gives the national figures as sums of the stored budget, and not of
// the subtotals that the stage reads.
func (r *replay) bindNational(s *stage.Stage) (*binding, error) {
	if len(r.run.Tables["budget"]) == 0 {
		return nil, r.cannot("the run did not store the table budget")
	}
	national, err := r.stored("national_budget")
	if err != nil {
		return nil, err
	}

	b := &binding{stage: s.Name}
	b.outputs = map[string]*source{"national_budget": {data: national.data, rows: national.rows, binding: b}}
	budgets := map[string]*source{} // each has one column of figures, since all would not fit for a large run
	b.prepare = func(column string) error {
		if budgets[column] != nil {
			return nil
		}
		rows, err := r.excerpt(table.SchemaOf("budget"), []string{column}, (*table.Table).Rows)
		if err != nil {
			return err
		}
		budgets[column] = &source{data: rows, rows: rows}
		b.addColumns(budgets[column])
		return nil
	}
	b.explain = func(_, column string, row int) *derivation.Term {
		c := &choice{source: budgets[column], column: schemas.Column{Name: column}}
		wanted := national.rows.Ints("year")[row]
		for i, year := range c.source.rows.Ints("year") {
			if year == wanted {
				c.rows = append(c.rows, i)
			}
		}
		return c.sum()
	}
	return b, nil
}

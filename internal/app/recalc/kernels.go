package recalc

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
)

// kernels computes variants on stages that are bound once, as Monte Carlo does. A calculation is bound to
// buffers, one for each shape of each table, into which a variant's numbers are copied. It is bound again
// only for another definition, input table or shape, and computed again only for other numbers.
type kernels struct {
	// rebinds turns the buffers off, so that a stage is bound again for any other numbers.
	rebinds bool

	bound   map[string]*boundStage
	buffers map[string]*buffer // by shape
	// versions numbers the contents that tables can have, by what they are computed from.
	versions map[string]int
	// clock counts the variants, and serial the buffers.
	clock, serial int
	// computed counts the numbers that stages have written.
	computed int
}

// boundStage is a stage that is bound to certain tables.
type boundStage struct {
	link stage.Link
	// version is that of its outputs, and shapes holds those of their shapes that have been asked for.
	version int
	shapes  map[string]string
	usage
}

// buffer is a table that stages are bound to, with the version of the numbers that it holds now.
type buffer struct {
	data table.Data
	// id is equal for buffers that can stand for each other in a binding.
	id      string
	version int
	usage
}

// usage says when something was last used, and how many numbers it holds.
type usage struct{ used, numbers int }

func newKernels() *kernels {
	return &kernels{bound: map[string]*boundStage{}, buffers: map[string]*buffer{}, versions: map[string]int{}}
}

// compute returns what each stage writes of a table. It holds until the next call.
func (k *kernels) compute(ctx context.Context, o outline, files history.Files, goal string) ([]table.Data, error) {
	k.evict()
	k.clock++
	writers := map[string][]*boundStage{}
	for _, d := range o.stages {
		inputs := make([]*buffer, len(d.Reads))
		for i, name := range d.Reads {
			if len(writers[name]) != 1 {
				return nil, fmt.Errorf("the stage %s reads %s, which has no single writer", d.Name, name)
			}
			input, err := k.offer(writers[name][0], name)
			if err != nil {
				return nil, err
			}
			inputs[i] = input
		}
		b, err := k.apply(ctx, d, files, inputs)
		if err != nil {
			return nil, err
		}
		for name := range b.link.Context.Outputs {
			writers[name] = append(writers[name], b)
		}
	}
	var parts []table.Data
	for _, b := range writers[goal] {
		parts = append(parts, b.link.Context.Outputs[goal])
	}
	return parts, cmp.Or(o.failure, ctx.Err())
}

// offer returns a stage's output for other stages to read.
func (k *kernels) offer(from *boundStage, name string) (*buffer, error) {
	data := from.link.Context.Outputs[name]
	// A stage may read the numbers of an input or a fit while it binds.
	if k.rebinds || from.link.Role != stage.Calculation {
		return &buffer{data: data, id: fmt.Sprint("version ", from.version), version: from.version}, nil
	}
	if from.shapes[name] == "" {
		shape, err := shapeOf(data)
		if err != nil {
			return nil, err
		}
		from.shapes[name] = shape
	}

	b := k.buffers[from.shapes[name]]
	if b == nil {
		k.serial++
		b = &buffer{data: clone(data), id: fmt.Sprint("buffer ", k.serial), version: from.version}
		b.numbers = countNumbers(data)
		k.buffers[from.shapes[name]] = b
	}
	if b.version != from.version {
		for _, column := range data.Schema().Columns {
			copy(b.data.Numbers(column.Name), data.Numbers(column.Name))
		}
		b.version = from.version
	}
	b.used = k.clock
	return b, nil
}

// apply returns a stage with its outputs computed from the inputs.
func (k *kernels) apply(ctx context.Context, d definition, files history.Files, inputs []*buffer) (*boundStage, error) {
	source := d.id
	for _, path := range slices.Concat(d.Files, d.Large) {
		file, _ := files.Find(path) // a missing one fails when it is read
		source += file.SHA256
	}
	binding := source
	for _, input := range inputs {
		binding += input.id
		source += fmt.Sprint(" ", input.version)
	}
	if k.versions[source] == 0 {
		k.versions[source] = len(k.versions) + 1
	}
	version := k.versions[source]

	b := k.bound[binding]
	switch {
	case b != nil && b.version == version:
		b.used = k.clock
		return b, nil
	case b != nil && d.Role == stage.Calculation && b.link.Kernel.Compute != nil:
		if err := b.link.Kernel.Compute(); err != nil {
			delete(k.bound, binding)
			return nil, err
		}
	default:
		tables := map[string]table.Data{}
		for i, name := range d.Reads {
			tables[name] = inputs[i].data
		}
		chain, err := bind(ctx, d.Stage, files, tables)
		if err != nil {
			return nil, err
		}
		b = &boundStage{link: chain.Links[0]}
		for _, data := range b.link.Context.Outputs {
			b.numbers += countNumbers(data)
		}
		k.bound[binding] = b
	}
	k.computed += b.numbers
	b.version = version
	b.shapes = map[string]string{}
	b.used = k.clock
	return b, nil
}

// bind binds and computes a stage.
func bind(ctx context.Context, s *stage.Stage, files history.Files, reads map[string]table.Data) (*stage.Chain, error) {
	outer := &stage.Context{Context: ctx, Files: map[string][]byte{}, Open: files.Open}
	for _, path := range s.Files {
		data, err := files.Read(path)
		if err != nil {
			return nil, err
		}
		outer.Files[path] = data
	}
	return stage.Bind(outer, []*stage.Stage{s}, reads)
}

// keptNumbers bounds the tables that kernels keeps, to about 64 MB.
const keptNumbers = 8 << 20

// evict lets go of what was used longest ago, but not of what the last variant used.
func (k *kernels) evict() {
	numbers := map[int]int{} // by the time of use
	for _, b := range k.bound {
		numbers[b.used] += b.numbers
	}
	for _, b := range k.buffers {
		numbers[b.used] += b.numbers
	}
	total := 0
	for _, used := range slices.Backward(slices.Sorted(maps.Keys(numbers))) {
		total += numbers[used]
		if total > keptNumbers && used < k.clock {
			maps.DeleteFunc(k.bound, func(_ string, b *boundStage) bool { return b.used <= used })
			maps.DeleteFunc(k.buffers, func(_ string, b *buffer) bool { return b.used <= used })
			return
		}
	}
}

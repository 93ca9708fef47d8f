package mineralsoil

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// stream is the litter of a region that decays alike, and so shares its pools.
type stream struct {
	decay        *decay
	inputs       []litterInput
	compartments []string
}

// litterInput is a region's series of litter of one class.
type litterInput struct {
	class *litterClass
	// positions says which of the site's series they are.
	positions []int
	// Each series has an origin, and years that start the soil if start_litter_years is given.
	origins    []string
	startYears []table.Span
}

// entry tells what a series of litter is. Its origin and compartment are codes of the table litter.
type entry struct {
	class               *litterClass
	origin, compartment int32
}

// layout is the entries of a site's series of litter, in order. The cells of a map have few layouts, and
// so bind their streams only a few times. The zero layout has no entries.
type layout struct {
	// The layout is the shorter one, followed by the last entry.
	shorter *layout
	last    entry
	longer  []*layout
	streams []stream
}

// with returns the layout that has one more entry.
func (l *layout) with(e entry) *layout {
	for _, longer := range slices.Backward(l.longer) {
		if longer.last == e {
			return longer
		}
	}
	longer := &layout{shorter: l, last: e}
	l.longer = append(l.longer, longer)
	return longer
}

// streamsOf sorts the entries into streams, given the columns whose codes they hold.
func (l *layout) streamsOf(origins, compartments *table.Texts) []stream {
	if l.streams != nil {
		return l.streams
	}
	var entries []entry
	for at := l; at.shorter != nil; at = at.shorter {
		entries = append(entries, at.last)
	}
	slices.Reverse(entries)
	for position, e := range entries {
		j := slices.IndexFunc(l.streams, func(st stream) bool { return st.decay == e.class.decay })
		if j < 0 {
			j = len(l.streams)
			l.streams = append(l.streams, stream{decay: e.class.decay})
		}
		l.streams[j].add(e.class, origins.Name(e.origin), compartments.Name(e.compartment), position)
	}
	return l.streams
}

// add adds a series of litter.
func (s *stream) add(class *litterClass, origin, compartment string, position int) {
	if !slices.Contains(s.compartments, compartment) {
		s.compartments = append(s.compartments, compartment)
	}
	i := slices.IndexFunc(s.inputs, func(input litterInput) bool { return input.class == class })
	if i < 0 {
		i = len(s.inputs)
		s.inputs = append(s.inputs, litterInput{class: class})
	}
	s.inputs[i].positions = append(s.inputs[i].positions, position)
	s.inputs[i].origins = append(s.inputs[i].origins, origin)
}

// cloneStreams returns streams whose inputs one site may change.
func cloneStreams(shared []stream) []stream {
	streams := slices.Clone(shared)
	for j := range streams {
		streams[j].inputs = slices.Clone(streams[j].inputs)
	}
	return streams
}

// series returns the years of one of the site's series of litter.
func (s *site) series(position int) []float64 { return s.carbon.Of(int(s.litter[position])) }

// seriesOf returns all the series of an input.
func (s *site) seriesOf(input litterInput) (all [][]float64) {
	for _, position := range input.positions {
		all = append(all, s.series(position))
	}
	return all
}

// sumSeries sets a sum to that of some of a site's series.
func (k *kernel) sumSeries(sum []float64, s *site, positions []int) {
	k.chosen = k.chosen[:0]
	for _, position := range positions {
		k.chosen = append(k.chosen, s.litter[position])
	}
	clear(sum)
	s.carbon.AddEachTo(sum, k.chosen)
}

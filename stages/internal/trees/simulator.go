package trees

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/numeric/formula"
	"github.com/forestcarbon/forestcarbon/internal/sets/equation"
	"github.com/forestcarbon/forestcarbon/models/trees"
)

const chunkSize = formula.Width

// simulator runs rounds. It holds two numbers for each tree.
type simulator struct {
	*simulation
	// streams holds a random stream for each plot, which depends on its name alone.
	streams []rand.PCG
	keys    []uint64
	// drawnDiameter and drawnHeight are the measurements with this round's errors.
	drawnDiameter, drawnHeight []float64
	refitted                   []*trees.HeightModel
	machines                   []speciesMachines

	plot plotDraw
	sums [][2]float64
	// The rest are of chunkSize.
	heightNoise, shared, noise, input, weighted, multiplier []float64
	// kept holds each term's multipliers under the scheme of the sensitivity analysis.
	kept [][]float64
}

// speciesMachines computes a species with this round's coefficients, and with the published ones.
type speciesMachines struct {
	drawn, exact *formula.Machine
	parameters   []float64
	levels       []float64
}

// plotDraw is the random numbers that the trees of a plot share.
type plotDraw struct {
	index    int
	random   *rand.Rand
	age      float64 // the factor on its ages
	curve    [2]float64
	residual map[string]float64 // by compartment, and "" for all of them
}

func (s *simulation) newSimulator() *simulator {
	column := func() []float64 { return make([]float64, chunkSize) }
	m := &simulator{
		simulation:    s,
		streams:       make([]rand.PCG, len(s.plots)),
		refitted:      make([]*trees.HeightModel, len(s.groups)),
		drawnDiameter: slices.Clone(s.diameter),
		drawnHeight:   slices.Clone(s.height),
		sums:          make([][2]float64, len(s.PlotShares)+variants),
		heightNoise:   column(),
		shared:        column(),
		noise:         column(),
		input:         column(),
		weighted:      column(),
		multiplier:    column(),
		plot:          plotDraw{residual: map[string]float64{}},
	}
	for _, p := range s.plots {
		m.keys = append(m.keys, keyOf("plot", p.Inventory, p.Name))
	}
	for _, species := range s.species {
		var terms []formula.Term
		for _, t := range species.terms {
			terms = append(terms, t.Value)
		}
		for len(m.kept) < len(terms) {
			m.kept = append(m.kept, column())
		}
		m.machines = append(m.machines, speciesMachines{
			drawn:  species.model.Machine(terms...),
			exact:  species.model.Machine(terms...),
			levels: make([]float64, len(terms)),
		})
	}
	return m
}

func keyOf(names ...string) uint64 {
	hash := fnv.New64a()
	for _, name := range names {
		hash.Write(append([]byte(name), 0))
	}
	return hash.Sum64()
}

// stream returns the random numbers of one thing in one round.
func (m *simulator) stream(key uint64, round int) rand.PCG {
	scramble := rand.NewPCG(key, uint64(m.Seed))
	scramble.Seed(scramble.Uint64(), uint64(round))
	return *rand.NewPCG(scramble.Uint64(), scramble.Uint64())
}

// random returns the generator of one thing's stream in one round.
func (m *simulator) random(round int, names ...string) *rand.Rand {
	stream := m.stream(keyOf(names...), round)
	return rand.New(&stream)
}

// run computes a round into an outcome of zeros.
func (m *simulator) run(round int, out outcome) {
	m.drawCoefficients(round)
	for p := range m.plots {
		m.streams[p] = m.stream(m.keys[p], round)
		m.drawMeasurements(m.spans[p], rand.New(&m.streams[p]))
	}

	for i, g := range m.groups {
		var err error
		m.refitted[i], err = g.fit(m.drawnDiameter, m.drawnHeight, len(m.plots))
		if err != nil {
			m.refitted[i] = g.model
			out.unfitted[0] = 1
		}
	}

	for i, drawn := range m.drawn {
		random := rand.New(&m.streams[drawn.plot])
		p := &m.plot
		p.index = drawn.plot
		p.random = random
		p.age = drawAgeMultiplier(m.AgeSD, random.NormFloat64())
		p.curve = [2]float64{random.NormFloat64(), random.NormFloat64()}
		clear(p.residual)
		clear(m.sums)
		for _, b := range drawn.chunks {
			m.addChunk(b)
		}
		out.ages[i] = p.age * m.plots[drawn.plot].StandAge
		factors := out.factors[i*len(m.scenarios):]
		for k, s := range m.scenarios {
			tonnes := m.sums[s.mass][ofMass] / kilogramsPerTonne
			factors[k] = tonnes / m.sums[s.volume][ofVolume]
		}
	}
}

// drawCoefficients draws each equation once for all the species that use it.
func (m *simulator) drawCoefficients(round int) {
	for i, species := range m.species {
		own := &m.machines[i]
		if species.uncertain {
			own.parameters = append(own.parameters[:0], species.model.Parameters...)
			for _, o := range species.model.Outputs {
				if o.Errors != nil {
					o.Perturb(own.parameters, m.random(round, "equation", o.File, strconv.Itoa(o.Line)))
				}
			}
			own.drawn.SetParameters(own.parameters)
		}
		for k, t := range species.terms {
			z := m.random(round, "level", t.Compartment).NormFloat64()
			own.levels[k] = drawLevel(t.levelSD, z)
		}
	}
}

// drawMeasurements adds errors to the diameters and the measured heights of a plot.
func (m *simulator) drawMeasurements(plot span, random *rand.Rand) {
	for row := plot.from; row < plot.to; row++ {
		m.drawnDiameter[row] = drawDiameter(m.diameter[row], m.DiameterSD, random.NormFloat64())
		if !m.measured[row] {
			continue
		}
		h := m.height[row]
		sd := 0.0
		for i, class := range m.HeightSD {
			if i == 0 || h >= class.From {
				sd = class.SD
			}
		}
		m.drawnHeight[row] = drawHeight(h, sd, random.NormFloat64())
	}
}

func (p *plotDraw) fill(dst []float64) {
	for i := range dst {
		dst[i] = p.random.NormFloat64()
	}
}

// effect returns the plot's part of a compartment's residuals.
func (p *plotDraw) effect(compartment string) float64 {
	z, ok := p.residual[compartment]
	if !ok {
		z = p.random.NormFloat64()
		p.residual[compartment] = z
	}
	return z
}

// addChunk adds some trees of a plot to each of its sums.
func (m *simulator) addChunk(b chunk) {
	species := m.species[b.species]
	machines := &m.machines[b.species]
	n := b.to - b.from
	m.plot.fill(m.heightNoise[:n])
	m.plot.fill(m.shared[:n])
	var refitted, original *trees.HeightModel
	if species.group >= 0 {
		refitted = m.refitted[species.group]
		original = m.groups[species.group].model
	}
	machine := machines.drawn
	m.setSizes(machine, b, m.drawnDiameter, m.drawnHeight, refitted)
	m.setAges(machine, b, m.plot.age)
	machine.Run(n, formula.All)
	for k, t := range species.terms {
		m.addSchemes(k, t, machine.Values(t.Value)[:n], m.weight[b.from:b.to], machines.levels[k])
	}
	if !m.Sensitivity {
		return
	}

	variant := m.sums[len(m.PlotShares):]
	plain := machine
	if species.uncertain {
		plain = machines.exact
		m.setSizes(plain, b, m.drawnDiameter, m.drawnHeight, refitted)
		m.setAges(plain, b, m.plot.age)
		plain.Run(n, formula.All)
	}
	for _, t := range species.terms {
		variant[exactModels][t.side] += floats.Dot(plain.Values(t.Value)[:n], m.weight[b.from:b.to])
	}
	addKept := func(sum *[2]float64) {
		for k, t := range species.terms {
			sum[t.side] += floats.Dot(machine.Values(t.Value)[:n], m.kept[k][:n])
		}
	}
	if species.readsAge {
		m.setAges(machine, b, 1)
		machine.Run(n, 1<<equation.Age)
		m.setAges(machine, b, m.plot.age)
	}
	addKept(&variant[exactAge])
	m.setSizes(machine, b, m.diameter, m.height, original)
	machine.Run(n, formula.All)
	addKept(&variant[exactMeasurements])
}

func (m *simulator) setAges(machine *formula.Machine, b chunk, factor float64) {
	machine.SetInput(equation.Age, floats.ScaleTo(m.input[:b.to-b.from], factor, m.age[b.from:b.to]))
}

// setSizes gives a machine the diameters and heights of a chunk. Heights that were
// not measured are drawn from the model, if there is one.
func (m *simulator) setSizes(machine *formula.Machine, b chunk, diameter, height []float64, model *trees.HeightModel) {
	diameter = diameter[b.from:b.to]
	height = height[b.from:b.to]
	machine.SetInput(equation.Diameter, diameter)
	if model == nil {
		machine.SetInput(equation.Height, height)
		return
	}
	heights := m.input[:len(height)]
	drawHeights(heights, model, m.plot.index, diameter, m.plot.curve, m.heightNoise, m.Heights.CorrectBias)
	for i, isMeasured := range m.measured[b.from:b.to] {
		if isMeasured {
			heights[i] = height[i]
		}
	}
	machine.SetInput(equation.Height, heights)
}

// addSchemes adds one equation's values, with their residuals, under each scheme of correlation.
func (m *simulator) addSchemes(k int, t errorTerm, values, weight []float64, level float64) {
	n := len(values)
	z := deviates{Plot: m.plot.effect(""), Trees: m.shared[:n]}
	if m.CompartmentCorrelation < 1 {
		own := deviates{Plot: m.plot.effect(t.Compartment), Trees: m.noise[:n]}
		m.plot.fill(own.Trees)
		own.correlate(z, m.CompartmentCorrelation)
		z = own
	}

	weighted := floats.MulTo(m.weighted[:n], values, weight)
	multiplier := m.multiplier[:n]
	for i, share := range m.PlotShares {
		scale := level * t.residual.draw(multiplier, z, share)
		m.sums[i][t.side] += scale * floats.Dot(weighted, multiplier)
		if m.Sensitivity && share == m.SensitivityShare {
			floats.Scale(scale, floats.MulTo(m.kept[k][:n], multiplier, weight))
		}
	}
}

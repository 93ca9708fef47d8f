package soilpools

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
)

// The figures of a pool, as positions in columns.
const (
	stock = iota
	change
	transfer
	replaced
)

var columns = [...]string{"carbon_t", "net_change_t", "land_use_transfer_t", "replaced_change_t"}

// pool is a series of soil_pools.
type pool struct {
	stage.Place
	name, method, notation string
	sums                   [len(columns)]sum
}

type kernel struct {
	settings
	sources
	pools   []*pool
	out     *table.Panel
	figures [len(columns)]table.Series
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	k := &kernel{settings: s, sources: newSources(c), out: c.NewPanel(poolsTable, s.Years)}
	for _, at := range listLands(c) {
		pools := k.bindLand(at)
		if err := k.checkUndivided(pools); err != nil {
			return stage.Kernel{}, err
		}
		k.pools = append(k.pools, pools...)
	}
	for _, p := range k.pools {
		k.out.Add(p.Region, p.SoilType, p.name, p.method)
	}
	for i, column := range columns {
		k.figures[i] = k.out.Make(column)
	}
	notation := k.out.MakeNotes("notation")
	for row := range k.out.Len() {
		notation.Set(row, k.pools[row/s.Years.Len()].notation)
	}
	c.Write(k.out)
	return stage.Kernel{Compute: k.compute, Explain: k.explain}, nil
}

// bindLand returns a land's dead wood, litter and soil.
func (k *kernel) bindLand(at stage.Place) (pools []*pool) {
	for _, name := range poolmethod.OnSoil(at.SoilType) {
		choice := k.Choices[name]
		pools = append(pools, &pool{Place: at, name: name, method: choice.Method, notation: choice.Notation})
	}
	soil := pools[len(pools)-1]
	if soil.method == poolmethod.DrainedPeat && k.stocks(at, soil.name) != nil {
		soil.method = poolmethod.Given
	}
	for _, p := range pools {
		k.bindMethod(p, soil)
		k.bindStocks(p, soil)
	}
	for _, p := range pools {
		if p.sums[change].terms == nil && p.method != poolmethod.Tier1 {
			p.method = poolmethod.None
		}
	}
	return pools
}

// checkUndivided refuses a second figure for a pool that given stocks without an ipcc_pool may include.
func (k *kernel) checkUndivided(pools []*pool) error {
	soil := pools[len(pools)-1]
	if soil.method != poolmethod.Given || k.soil.of(soil.Place, "", "carbon_t") == nil {
		return nil
	}
	for _, p := range pools {
		if p.method == poolmethod.Measured || p.method == poolmethod.Tier1 {
			f := fault.Newf("is empty for some stocks of %s, which may then include the %s that has another method",
				p.Region, p.name)
			f.File = "inputs.soil"
			f.Column = "ipcc_pool"
			return f.WithHint("give each row dead_wood, litter or soil, so that nothing counts twice")
		}
	}
	return nil
}

// bindMethod takes a pool from the stage of its method, unless that is the table soil.
func (k *kernel) bindMethod(p, soil *pool) {
	isEstimatedApart := p.method == poolmethod.Measured || p.method == poolmethod.Tier1
	isInPeat := soil.method == poolmethod.DrainedPeat && slices.Contains(k.InPeat, p.name) &&
		k.peat.of(p.Place, "drained", "soil_change_t") != nil
	switch {
	case isEstimatedApart && isInPeat:
		p.method = poolmethod.None
		p.notation = stage.IncludedElsewhere
	case p.method == poolmethod.Measured:
		for _, figure := range []int{stock, change, transfer} {
			p.sums[figure].add(k.measured.of(p.Place, p.name, columns[figure])...)
		}
	case p.method == poolmethod.Tier1:
		p.notation = stage.NotApplicable
		p.sums[change].knownOnly = true
		p.sums[change].add(k.tier1.of(p.Place, p.name, columns[change])...)
	case p.method == poolmethod.DrainedPeat:
		p.sums[change].add(k.peat.of(p.Place, "drained", "soil_change_t")...)
	}
}

// bindStocks gives a pool of the table soil to the pool that reports it, or sets its change aside.
func (k *kernel) bindStocks(p, soil *pool) {
	isFromStocks := func(p *pool) bool { return p.method == poolmethod.Model || p.method == poolmethod.Given }
	stocks := k.stocks(p.Place, p.name)
	switch {
	case stocks == nil:
		isUndivided := p.SoilType == stage.Mineral && k.soil.of(p.Place, "", "carbon_t") != nil
		if isUndivided && isFromStocks(p) && isFromStocks(soil) {
			p.notation = stage.IncludedElsewhere
		}
	case isFromStocks(p):
		k.addStocks(p, p.name, stocks)
	case p.notation == stage.IncludedElsewhere && isFromStocks(soil):
		k.addStocks(soil, p.name, stocks)
	default:
		k.addGain(&p.sums[replaced], p.Place, p.name, stocks)
	}
}

// modelGain returns the soil model's own count of a pool's gain, or nil where the stocks are given.
func (k *kernel) modelGain(at stage.Place, name string) [][]float64 {
	return k.flux.of(at, "", ipccPool(name)+"_net_t")
}

func (k *kernel) addGain(to *sum, at stage.Place, name string, stocks [][]float64) {
	if gain := k.modelGain(at, name); gain != nil {
		to.add(gain...)
		to.add(k.burnt.of(at, ipccPool(name), "net_t")...)
	} else {
		to.addChange(stocks...)
	}
}

// addStocks adds a pool of the table soil. What its stocks gained beyond the model's count came with land.
func (k *kernel) addStocks(to *pool, name string, stocks [][]float64) {
	to.sums[stock].add(stocks...)
	for _, missing := range k.burnt.of(to.Place, ipccPool(name), "missing_t") {
		to.sums[stock].subtract(missing)
	}
	k.addGain(&to.sums[change], to.Place, name, stocks)

	gain := k.modelGain(to.Place, name)
	if gain == nil {
		return
	}
	moved := &to.sums[transfer]
	moved.zeroWith = k.flux.of(to.Place, "", "land_use_transfer_t")[0]
	moved.addChange(stocks...)
	moved.add(k.smoothing.of(to.Place, ipccPool(name), "smoothing_t")...)
	moved.subtract(gain[0])
}

func (k *kernel) compute() error {
	for i, p := range k.pools {
		for figure := range columns {
			values := k.figures[figure].Of(i)
			for y := range values {
				if y == 0 && figure != stock {
					values[y] = table.Null()
				} else {
					values[y] = p.sums[figure].at(y)
				}
			}
		}
	}
	return nil
}

func (k *kernel) explain(_, column string, row int) *derivation.Term {
	i, y := k.out.Locate(row)
	p := k.pools[i]
	return derivation.Say("By the method "+p.method+".", p.sums[slices.Index(columns[:], column)].explain(y))
}

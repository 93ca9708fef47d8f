package budget

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// boundColumn is a column whose names have been resolved.
type boundColumn struct {
	column
	// firstSource is the position of its first source among a land's sums.
	firstSource int
	bound       []boundSource // its sources
	stock       *boundColumn
	operands    []operand
	isFlux      bool
	// needsTwoInventories is set for a stock whose change is otherwise no estimate.
	needsTwoInventories bool

	// stored is the column of budget. A step on the way has none.
	stored table.Series
	// values holds the years of the land that is being computed.
	values []float64
}

// operand is a term of a sum, with 1 or -1 as its sign.
type operand struct {
	*boundColumn
	sign float64
}

type kernel struct {
	Settings
	columns []*boundColumn
	byName  map[string]*boundColumn
	sources []boundSource
	lands   []*land

	out       *table.Panel
	coverage  *table.Texts
	codes     [allPools + 1]int32
	subtotals *subtotals
	// pools is scratch for one land.
	pools []pools
}

func newKernel(s Settings, columns []column) *kernel {
	k := &kernel{Settings: s, byName: map[string]*boundColumn{}, pools: make([]pools, s.Years.Len())}
	for _, declared := range columns {
		c := &boundColumn{
			column:              declared,
			firstSource:         len(k.sources),
			isFlux:              declared.isStoredFlux(),
			needsTwoInventories: slices.Contains(s.FromInventories, declared.name),
		}
		if c.changeOf != "" {
			c.stock = k.column(c.changeOf)
		}
		for _, name := range c.plus {
			c.operands = append(c.operands, operand{k.column(name), 1})
		}
		for _, name := range c.minus {
			c.operands = append(c.operands, operand{k.column(name), -1})
		}
		for _, s := range c.sources {
			k.sources = append(k.sources, boundSource{source: s})
		}
		k.columns = append(k.columns, c)
		k.byName[c.name] = c
	}
	for _, c := range k.columns {
		c.bound = k.sources[c.firstSource:][:len(c.sources)]
	}
	return k
}

// column returns a column that has been declared. Any other name is a programming error.
func (k *kernel) column(name string) *boundColumn {
	c := k.byName[name]
	if c == nil {
		panic("budget: no column named " + name + " has been declared")
	}
	return c
}

// allocate makes the outputs, once the lands are known.
func (k *kernel) allocate(c *stage.Context) {
	k.out = c.NewPanel("budget", k.Years)
	for _, l := range k.lands {
		k.out.Add(l.Region, l.SoilType)
	}
	for _, column := range k.columns {
		if column.isStored() {
			column.stored = k.out.Reserve(column.name)
		} else {
			column.values = make([]float64, k.Years.Len())
		}
	}
	k.coverage = k.out.MakeNotes("coverage")
	for p := range 1 << k.countedPools() {
		k.codes[p] = k.coverage.Code(pools(p).String())
	}
	k.subtotals = newSubtotals(k.out, k.countedPools())
}

func (k *kernel) compute() error {
	k.subtotals.reset()
	for i, l := range k.lands {
		for _, c := range k.columns {
			c.compute(i, l)
		}
		if err := k.checkGainLoss(l); err != nil {
			return err
		}
		if err := k.checkBalance(l); err != nil {
			return err
		}
		k.cover(i, l)
		k.subtotals.add(i, k.column(k.Clearing.givenDrain()).values)
	}
	return nil
}

// compute fills in the column's years on land i.
func (c *boundColumn) compute(i int, l *land) {
	if c.stored.All != nil {
		c.values = c.stored.Of(i)
	}
	switch {
	case c.sources != nil && c.sources[0].sparse:
		c.addSparse(l)
	case c.sources != nil:
		c.addSources(l)
	case c.stock != nil:
		c.takeChange(l)
	default:
		c.addOperands()
	}
	if c.isFlux {
		c.values[0] = table.Null()
	}
}

func (c *boundColumn) sumsOf(l *land) []sum { return l.sums[c.firstSource:][:len(c.sources)] }

// isKnown reports whether a column with sources was estimated on a land.
func (c *boundColumn) isKnown(l *land) bool {
	known := 0
	for _, s := range c.sumsOf(l) {
		if s.known {
			known++
		}
	}
	return known == len(c.sources) || known > 0 && c.knownOnly
}

// hasNoChange reports whether a stock is only held constant on a land, so that its change is no estimate.
func (c *boundColumn) hasNoChange(l *land) bool { return c.needsTwoInventories && l.singleInventory }

func (c *boundColumn) addSources(l *land) {
	if !c.isKnown(l) {
		table.FillNull(c.values)
		return
	}
	clear(c.values)
	for i, s := range c.sumsOf(l) {
		for _, run := range s.runs {
			c.bound[i].values.AddTo(c.values, int(run.first), int(run.end))
		}
	}
}

func (c *boundColumn) takeChange(l *land) {
	if c.stock.hasNoChange(l) {
		table.FillNull(c.values)
		return
	}
	stock := c.stock.values
	c.values[0] = table.Null()
	floats.SubTo(c.values[1:], stock[1:], stock[:len(stock)-1])
}

func (c *boundColumn) addOperands() {
	total := c.values
	vector.ScaleTo(total, c.operands[0].sign, c.operands[0].values)
	for _, o := range c.operands[1:] {
		switch {
		case !c.knownOnly:
			vector.AddScaled(total, o.sign, o.values)
		case o.sign == 1:
			vector.AddKnown(total, o.values)
		default:
			for t, v := range o.values {
				total[t] = table.Add(total[t], -v)
			}
		}
	}
	if c.asCO2 {
		for t, gain := range total {
			total[t] = ghg.NetCO2(gain)
		}
	}
}

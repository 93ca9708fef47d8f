// Package crt fills the UNFCCC's common reporting tables for forest land from a stored run.
//
// The run's emissions, areas and stock changes are summed to totals (read.go). Each official table is a
// layout in a file of its own, whose rows and columns select among those totals (layout.go), and one writer
// draws them all (workbook.go). docs/guide/export.md says where each cell comes from.
package crt

import (
	"context"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/input/official"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// baseYear is where an inventory's series begins.
const baseYear = 1990

// Options says what to report.
type Options struct {
	// Run names the run, and Against an earlier one for Table 8, or none.
	Run, Against string
	// Previous is an official submission for Table 8, in place of Against.
	Previous *official.Submission
	// Years defaults to 1990, or the first year with fluxes, up to the last that is not projected.
	Years table.Span
	// National leaves out the rows of the regions.
	National bool
	// Country and Submission head each sheet. They default to the run's name and id.
	Country, Submission string
	// Totals holds the national emissions with LULUCF by year, in kt CO2 eq, for Table 8.
	Totals map[int]float64
}

// Tables holds the filled tables of some years.
type Tables struct {
	Years table.Span
	// Notices says what the user should know of this export.
	Notices []string
	// Remarks names the years of the run that the default leaves out because no inventory reports them.
	Remarks []string

	options Options
	run     manifest.Run
	// config is nil if the run's cannot be read.
	config      *config.Config
	national    map[int]nationalYear
	firstYear   int
	findings    []finding
	poolMethods []poolMethod
	caveats     caveat.Set
	// regions holds the subdivisions, if there are any.
	regions []string
	// against is the earlier run, and previous holds the years that it could have reported. Both may be nil.
	against  *manifest.Run
	previous map[int]nationalYear

	totals totals
	matrix *matrix
	filled []*filledTable
}

// nationalYear is a row of national_budget.
type nationalYear struct {
	Year     int     `col:"year"`
	NetCO2   float64 `col:"net_co2_t"`
	Coverage string  `col:"coverage"`
	Basis    string  `col:"basis"`
}

// poolMethod is a row of pool_methods.
type poolMethod struct {
	Pool     string `col:"pool"`
	Notation string `col:"notation"`
	Reason   string `col:"reason"`
}

type finding struct {
	Stage    string `col:"stage"`
	Severity string `col:"severity"`
	Message  string `col:"message"`
}

// Fill computes the tables. It fails if they contradict each other or the run's budget.
func Fill(ctx context.Context, s *store.Store, o Options) (*Tables, error) {
	t := &Tables{options: o}
	if err := t.readRun(ctx, s); err != nil {
		return nil, err
	}
	if o.Against != "" {
		if err := t.readEarlierRun(s); err != nil {
			return nil, err
		}
	}
	var err error
	t.totals, err = t.readTotals(ctx, s)
	if err != nil {
		return nil, err
	}
	t.matrix = newMatrix(t.totals, catalog.Has(t.run, "deforestation"))
	for _, l := range layouts {
		t.filled = append(t.filled, t.fill(l))
	}

	disagreements, err := t.checkIdentities()
	if err != nil {
		return nil, err
	}
	t.Notices = slices.Concat(
		t.yearNotices(), t.storageNotices(), t.inputNotices(), t.potentialNotices(), t.previousNotices(), disagreements)
	t.Remarks = t.yearRemarks()
	return t, nil
}

// readRun reads all that is needed of the run besides its totals.
func (t *Tables) readRun(ctx context.Context, s *store.Store) (err error) {
	t.run, err = s.Resolve(t.options.Run)
	if err != nil {
		return err
	}
	if cfg, err := history.Config(t.run); err == nil {
		t.config = cfg
	}
	national, err := readNational(s, t.run)
	if err != nil {
		return err
	}
	t.national = map[int]nationalYear{}
	for _, n := range national {
		t.national[n.Year] = n
	}
	t.firstYear = national[0].Year
	t.Years, err = chooseYears(t.options.Years, national)
	if err != nil {
		return err
	}

	findings, err := optionalTable(s, t.run, "findings")
	if err != nil {
		return err
	}
	t.findings = table.Structs[finding](findings)
	methods, err := optionalTable(s, t.run, "pool_methods")
	if err != nil {
		return err
	}
	t.poolMethods = table.Structs[poolMethod](methods)
	t.caveats, err = caveat.Of(ctx, s, t.run)
	if err != nil {
		return err
	}
	if !t.options.National {
		t.regions, err = readSubdivisions(s, t.run)
	}
	return err
}

// readEarlierRun finds the years that the earlier run could have reported: neither its first, which has no
// fluxes, nor those that it projected.
func (t *Tables) readEarlierRun(s *store.Store) error {
	run, err := s.Resolve(t.options.Against)
	if err != nil {
		return err
	}
	national, err := readNational(s, run)
	if err != nil {
		return err
	}
	t.against = &run
	t.previous = map[int]nationalYear{}
	for _, n := range national[1:] {
		if n.Basis != "projected" {
			t.previous[n.Year] = n
		}
	}
	return nil
}

func (t *Tables) hasConvertedAreas() bool { return t.run.Tables["land_category"] != nil }

// optionalTable returns nil for a table that the run lacks.
func optionalTable(s *store.Store, run manifest.Run, name string) (*table.Table, error) {
	if run.Tables[name] == nil {
		return nil, nil
	}
	return s.Table(run, name)
}

func readNational(s *store.Store, run manifest.Run) ([]nationalYear, error) {
	national, err := optionalTable(s, run, "national_budget")
	if err != nil {
		return nil, err
	}
	if national != nil && national.Len() > 0 {
		return table.Structs[nationalYear](national), nil
	}

	// A run of wood products alone has their years, and no forest.
	products, err := optionalTable(s, run, "wood_products")
	if err != nil {
		return nil, err
	}
	if products == nil || products.Len() == 0 {
		return nil, fault.Newf("run %s has no carbon budget", store.Short(run.ID)).
			WithHint("name a run that has the stage biomass, soil or wood_products")
	}
	var years []nationalYear
	for year := slices.Min(products.Ints("year")); year <= slices.Max(products.Ints("year")); year++ {
		years = append(years, nationalYear{Year: int(year), NetCO2: table.Null(), Coverage: "none"})
	}
	return years, nil
}

func chooseYears(asked table.Span, national []nationalYear) (table.Span, error) {
	have := table.Span{First: national[0].Year, Last: national[0].Year}
	for _, n := range national {
		if n.Basis != "projected" {
			have.Last = n.Year
		}
	}
	if asked == (table.Span{}) {
		asked = table.Span{First: min(have.First+1, have.Last), Last: have.Last}
		if asked.Has(baseYear) {
			asked.First = baseYear
		}
	}
	if have.Has(asked.First) && have.Has(asked.Last) {
		return asked, nil
	}

	f := fault.Newf("the run has figures for %d-%d", have.First, have.Last)
	hasProjection := national[len(national)-1].Year > have.Last
	if hasProjection && asked.Last > have.Last {
		f.Problem += ", and a projection is no inventory"
	}
	return asked, f.WithHint("give --years within that range")
}

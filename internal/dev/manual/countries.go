package manual

import (
	"context"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/app/crosscheck"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
)

// countryReports counts the countries that agree with their own reports, and lists the Parties in Annex I.
func countryReports(ctx context.Context, _ string) (string, error) {
	world, err := project.ComputeExample(ctx, countries.WorldName)
	if err != nil {
		return "", err
	}
	rows, err := crosscheck.Of(world)
	if err != nil {
		return "", err
	}

	scores := newGrid("countries", "compared", "right sign", "within 25 %")
	score := func(name string, s crosscheck.Score) {
		scores.row(name, strconv.Itoa(s.Compared), strconv.Itoa(s.SameSign), strconv.Itoa(s.Near))
	}
	score("Annex I", rows.Score(true))
	score("Annex I, by the run's living biomass alone", rows.BiomassAlone().Score(true))
	score("others", rows.Score(false))

	parties := newGrid("Party", "ours", "of which biomass", "reported", "result")
	for _, r := range rows {
		if r.AnnexI && r.IsCompared() {
			parties.row(r.Code, fixed(r.Ours/1e6, 2), fixed(r.Biomass/1e6, 2), fixed(r.Theirs/1e6, 2), r.Verdict())
		}
	}
	return scores.String() + "\n" + parties.String(), nil
}

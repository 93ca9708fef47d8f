package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/factorchoice"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/base/shell"
	"github.com/forestcarbon/forestcarbon/internal/countries"
)

// rankFactors adds the flags of choose and compare, and returns the function that
// ranks the catalogue's sets and those among the arguments.
func rankFactors(cmd *cobra.Command) func(named []string) (*factorchoice.Chooser, []factorchoice.Candidate, error) {
	source := addConfigFlags(cmd)
	var country string
	addCountryFlag(cmd, &country, "the `COUNTRY` whose sets count as local (default: any that the config's name or "+
		"land mentions); where there is no config, also use its bundled statistics")
	return func(named []string) (*factorchoice.Chooser, []factorchoice.Candidate, error) {
		_, absent := os.Stat(source.config)
		if country != "" && source.example == "" && !cmd.Flags().Changed("config") && absent != nil {
			bundled, err := countries.Find(country)
			if err != nil {
				return nil, nil, err
			}
			source.country = bundled.Code
			country = bundled.ShortName()
		}
		p, err := source.open(cmd.Context(), "")
		if err != nil {
			return nil, nil, err
		}
		chooser, err := factorchoice.New(cmd.Context(), p)
		if err != nil {
			return nil, nil, err
		}
		ranked, err := chooser.Choose(cmd.Context(), country, named)
		return chooser, ranked, err
	}
}

func newFactorsChooseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "choose [FILE|CHAIN]...",
		Short: "Rank the sets for your data, with reasons",
		Long: `Try the configured factors, any that you name and each bundled set on your
growing stock, and rank them by the guidance of Somogyi et al. (2007): local
factors before those of the same climate zone, and IPCC defaults last; then by
how well they fit your species and stands. Nothing is written.`,
		Example: `  forestcarbon factors choose --example liski2006
  forestcarbon factors choose --country Norway --set stages.biomass.zone=boreal mine.csv`,
	}
	rank := rankFactors(cmd)
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		_, ranked, err := rank(args)
		if err != nil {
			return err
		}
		if *format == render.Table {
			printRanking(cmd.OutOrStdout(), ranked)
			return nil
		}
		w := render.NewWriter(cmd.OutOrStdout(), *format, "rank", "factors", "borrow_shares", "configured", "applies",
			"reasons")
		for i, c := range ranked {
			place := render.Int(i + 1)
			reasons := strings.Join(c.Reasons, "; ")
			if c.Refusal != "" {
				place = render.Cell{}
				reasons = c.Refusal
			}
			w.Row(place, render.Text(c.Factors), render.Optional(c.Shares), render.Bool(c.Configured),
				render.Bool(c.Refusal == ""), render.Text(reasons))
		}
		return w.Close()
	}
	return cmd
}

func printRanking(w io.Writer, ranked []factorchoice.Candidate) {
	for i, c := range ranked {
		name := c.Factors
		if c.Configured {
			name += " (configured)"
		}
		if c.Refusal != "" {
			fmt.Fprintf(w, "-  %s does not apply: %s\n", name, c.Refusal)
			continue
		}
		fmt.Fprintf(w, "%d. %s\n   - %s\n", i+1, name, strings.Join(c.Reasons, "\n   - "))
	}
	if best := ranked[0]; best.Refusal == "" && !best.Configured {
		fmt.Fprint(w, "\nTo use the first: --set ", shell.Quote("stages.biomass.factors="+best.Factors))
		if best.Shares != "" {
			fmt.Fprint(w, " --set ", shell.Quote("stages.biomass.borrow_shares="+best.Shares))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, "\nIf you have measured trees, biomass equations or factors fitted to them (the stages\n"+
		"tree_biomass and factor_fit) come before any published set.")
}

func newFactorsCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare [FILE|CHAIN]...",
		Short: "Show the national result under each set that applies",
		Long: `Compute the national budget under the configured factors, any that you name and
each bundled set that applies, in the order of factors choose. Percentages are
differences from the configured factors, over their signed value. Nothing is
written.`,
		Example: `  forestcarbon factors compare --example liski2006
  forestcarbon factors compare --year 1990,2020 mine.csv
  forestcarbon factors compare --all-years --format csv`,
	}
	rank := rankFactors(cmd)
	format := addFormatFlag(cmd)
	years := cmd.Flags().IntSlice("year", nil, "the `YEARS` to show (default: the last)")
	all := cmd.Flags().Bool("all-years", false, "show every year")
	cmd.MarkFlagsMutuallyExclusive("year", "all-years")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		chooser, ranked, err := rank(args)
		if err != nil {
			return err
		}
		results, err := chooser.Compare(cmd.Context(), ranked)
		if err != nil {
			return err
		}
		for _, r := range results {
			if r.Refusal != "" {
				fmt.Fprintf(cmd.ErrOrStderr(), "%s does not apply: %s\n", r.Factors, r.Refusal)
			}
		}
		results = slices.DeleteFunc(results, func(r factorchoice.Result) bool { return len(r.Years) == 0 })
		if len(results) == 0 {
			return fault.Newf("no set applies").WithHint("follow one of the hints above")
		}
		shown, err := yearsToCompare(results[0].Years, *years, *all)
		if err != nil {
			return err
		}
		return printComparison(cmd.OutOrStdout(), *format, results, shown)
	}
	return cmd
}

// yearsToCompare returns indices into a budget.
func yearsToCompare(budget []factorchoice.Year, years []int, all bool) ([]int, error) {
	first := budget[0].Year
	last := budget[len(budget)-1].Year
	for _, year := range years {
		if year < first || year > last {
			return nil, fault.Newf("--year: the series has no year %d", year).
				WithHint("name one from %d to %d", first, last)
		}
	}
	var shown []int
	for y, row := range budget {
		if all || slices.Contains(years, row.Year) || len(years) == 0 && row.Year == last {
			shown = append(shown, y)
		}
	}
	return shown, nil
}

func printComparison(out io.Writer, format render.Format, results []factorchoice.Result, years []int) error {
	w := render.NewWriter(out, format, "factors", "year", "tree_carbon_t", "tree_carbon_percent", "net_co2_t",
		"net_co2_percent", "warnings")
	configured := slices.IndexFunc(results, func(r factorchoice.Result) bool { return r.Configured })
	for _, y := range years {
		for _, r := range results {
			var stock, sink render.Cell
			row := r.Years[y]
			if configured >= 0 {
				base := results[configured].Years[y]
				stock = percentFrom(base.TreeCarbon, row.TreeCarbon)
				sink = percentFrom(base.NetCO2, row.NetCO2)
			}
			w.Row(render.Text(r.Factors), render.Int(row.Year), render.Number(row.TreeCarbon), stock,
				render.Number(row.NetCO2), sink, render.Text(strings.Join(r.Warnings, " ")))
		}
	}
	return w.Close()
}

func percentFrom(base, value float64) render.Cell {
	if base == 0 {
		return render.Cell{}
	}
	return render.Number(100 * (value - base) / base)
}

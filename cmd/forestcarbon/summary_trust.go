package main

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/app/compare"
	"github.com/forestcarbon/forestcarbon/internal/app/crosscheck"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// printTrust says how far to trust the run. With the input caveats, it gives those, and the comparison with the
// reported figures however near they are. flag chooses the warehouse in the command that it names.
func printTrust(ctx context.Context, w io.Writer, result *runner.Result, flag string) error {
	caveats, err := result.Table("caveats")
	if err != nil {
		return err
	}
	if caveats == nil {
		return printFarFromReported(ctx, w, result, flag)
	}
	comparisons, err := comparisonLines(ctx, result)
	if err != nil {
		return err
	}
	if comparisons != nil {
		fmt.Fprintln(w)
		printLines(w, comparisons)
		fmt.Fprintf(w, "See: forestcarbon compare%s\n", flag)
	}
	fmt.Fprintln(w, "\nHow far to trust it:")
	for _, text := range caveat.Given(caveats) {
		fmt.Fprintln(w, "-", render.Printable(text))
	}
	return nil
}

// comparisonLines counts the countries that agree with their reports, or else sets the run beside each series.
func comparisonLines(ctx context.Context, result *runner.Result) (lines []string, err error) {
	countries, err := crosscheck.Of(result.Outcome)
	if err != nil {
		return nil, err
	}
	if summary := countries.Summary(); summary != "" {
		return []string{summary}, nil
	}

	s, err := store.Pin(result.Warehouse)
	if err != nil {
		return nil, err
	}
	rows, err := compare.Headlines(ctx, s, result.Manifest)
	for _, r := range rows {
		scale := scaleFor(r.Ours, r.Theirs)
		line := fmt.Sprintf("For %s in %s the run has %s %st CO2e a year, and %q has %s: %s", r.Subject(),
			fault.Years(r.Years), scale.write(r.Ours), scale.prefix, r.Series, scale.write(r.Theirs),
			wordGap(r))
		if r.Coverage != "" {
			line += "; " + r.Coverage
		}
		lines = append(lines, line+".")
	}
	return lines, err
}

func wordGap(r compare.Row) string {
	if r.Ours*r.Theirs <= 0 {
		return "not the same sign"
	}
	return fmt.Sprintf("a gap of %.0f %%", 100*math.Abs(r.Gap/r.Theirs))
}

// printFarFromReported writes a line if the run is far from the newest reported series. flag chooses the
// warehouse in the command that it names.
func printFarFromReported(ctx context.Context, w io.Writer, result *runner.Result, flag string) error {
	if result.Manifest.Tables["reported"] == nil {
		return nil
	}
	s, err := store.Pin(result.Warehouse)
	if err != nil {
		return err
	}
	far, err := compare.Far(ctx, s, result.Manifest)
	if far == nil {
		return err
	}

	scale := scaleFor(far.Ours, far.Theirs)
	line := fmt.Sprintf("More than %.0f %% from %q: for %s the run has %s %st CO2e a year in %s, against %s",
		100*compare.FarShare, far.Series, far.Subject(), scale.write(far.Ours), scale.prefix, fault.Years(far.Years),
		scale.write(far.Theirs))
	if far.Carrier != "" {
		line += fmt.Sprintf("; of the gap of %s, %s is in %s",
			scale.write(far.Gap), scale.write(far.CarrierGap), catalog.EmissionSumNamed(far.Carrier).Label)
	}
	if far.Coverage != "" {
		line += "; " + far.Coverage
	}
	fmt.Fprintf(w, "\n%s. See: forestcarbon compare%s\n", line, flag)
	return nil
}

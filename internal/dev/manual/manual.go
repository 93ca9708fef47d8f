// Package manual writes the parts of docs/ that follow from the code. In a page,
// such a block stands between the lines "<!-- generated: NAME -->" and
// "<!-- end -->". The command "make docs" rewrites them all.
package manual

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// errUnavailable means that a block needs reference files that are not there. The
// block is then left as it is.
var errUnavailable = errors.New("the reference files are absent")

// A block returns Markdown. root is the root of the checkout.
type block func(ctx context.Context, root string) (string, error)

var blocks = map[string]block{
	"trees-volumes":          stemVolumes,
	"trees-curves":           fittedCurves,
	"trees-century":          centuryRecalculated,
	"trees-norway":           norwegianPlots,
	"trees-czech":            czechIntervals,
	"trees-iceland":          icelandFits,
	"countries":              countryReports,
	"config":                 configKeys,
	"factor-biomass":         factorBiomass,
	"gain-loss":              gainLossResiduals,
	"hindcasts":              hindcasts,
	"tables":                 tables,
	"liski2006":              liskiFigures,
	"liski2006-experiments":  liskiExperiments,
	"liski2006-steady-state": liskiSteadyState,
	"finland-biomass":        finlandBiomass,
	"finland-sinks":          finlandSinks,
	"finland-gases":          finlandGases,
	"finland-experiments":    finlandExperiments,
	"understorey":            understoreyChecks,
	"understorey-eurasia":    understoreyEurasia,
	"satellite":              satelliteScores,
}

var marked = regexp.MustCompile(`(?ms)^<!-- generated: (\S+) -->\n.*?^<!-- end -->$`)

// Update returns a page with its blocks written anew.
func Update(ctx context.Context, root, page string) (string, error) {
	var failures []error
	updated := marked.ReplaceAllStringFunc(page, func(old string) string {
		name := marked.FindStringSubmatch(old)[1]
		write, ok := blocks[name]
		if !ok {
			failures = append(failures, fmt.Errorf("there is no block %q", name))
			return old
		}
		text, err := write(ctx, root)
		if errors.Is(err, errUnavailable) {
			return old
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", name, err))
		}
		return "<!-- generated: " + name + " -->\n" + strings.TrimSpace(text) + "\n<!-- end -->"
	})
	return updated, errors.Join(failures...)
}

package report

import (
	"fmt"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/uncertainty"
)

// cautions says what a reader of the first screen must know before trusting its figures, a subject in each text.
func (b *builder) cautions(hasBudget bool, checks checkCounts) []string {
	caveats := b.caveats
	if caveats.Given != nil {
		caveats.Given = []string{strings.Join(caveats.Given, " ")}
	}
	cautions := caveats.Texts()
	if checks.failed > 0 {
		cautions = append(cautions, "The run fails "+checks.ofAll(checks.failed)+".")
	}
	if b.has("age_structure") {
		cautions = append(cautions, noForecast+" Tried on past years, it is not reliably better than constant growth.")
	}
	weak := append(b.weakInputs(), b.weakCoefficients()...)
	if weak != nil {
		cautions = append(cautions, "The results rest on "+render.Listed(weak)+".")
	}
	if hasBudget && !b.has("uncertainty") {
		cautions = append(cautions,
			"This run has no uncertainty analysis, so its figures have no intervals. They are not exact.")
	}
	if b.hasAssumedErrors() {
		cautions = append(cautions, "The intervals rest in part on errors that are assumed, not measured.")
	}
	if exact := b.heldExact(); exact != "" {
		cautions = append(cautions, "The intervals may be too narrow, since they take these as exact: "+exact+".")
	}
	return cautions
}

// weakInputs counts the input files of each weak status.
func (b *builder) weakInputs() (counts []string) {
	if !b.has("findings") {
		return nil
	}
	meaning := map[string]string{
		"generated_inputs":   "generated figures that are not real",
		"assumed_inputs":     "assumed figures",
		"unconfirmed_inputs": "unconfirmed figures",
	}
	const query = `
		SELECT code, count(DISTINCT message) AS files FROM findings
		WHERE code IN ('generated_inputs', 'unconfirmed_inputs', 'assumed_inputs')
		GROUP BY code ORDER BY code <> 'generated_inputs', code`
	for _, r := range b.query(query) {
		counts = append(counts, render.GroupedCount(r.Integer("files"), "input file")+" with "+meaning[r.Text("code")])
	}
	return counts
}

// weakCoefficients counts the coefficients of each weak status.
func (b *builder) weakCoefficients() (counts []string) {
	if !b.has("coefficients") {
		return nil
	}
	const query = `
		SELECT status, count(DISTINCT (set_name, parameter, applies_to)) AS n FROM coefficients
		WHERE status IN %s GROUP BY status ORDER BY status`
	for _, r := range b.query(fmt.Sprintf(query, catalog.Literals(coefficient.DoubtfulStatuses))) {
		counts = append(counts, render.GroupedCount(r.Integer("n"), r.Text("status")+" coefficient"))
	}
	return counts
}

func (b *builder) hasAssumedErrors() bool {
	const query = "SELECT 1 FROM uncertainty_sources WHERE status = 'assumed' AND distribution <> 'exact' LIMIT 1"
	return b.has("uncertainty_sources") && b.query(query) != nil
}

// heldExact words what the intervals leave out. It is empty for a run that has none.
func (b *builder) heldExact() string {
	if b.err != nil || !b.has("uncertainty_sources") {
		return ""
	}
	sources, err := b.store.Table(b.run, "uncertainty_sources")
	if err != nil {
		b.fail(err)
		return ""
	}
	return strings.ReplaceAll(uncertainty.HeldExact(sources), "_", " ")
}

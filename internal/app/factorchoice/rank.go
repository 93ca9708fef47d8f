package factorchoice

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
)

// largeShare is the part of the volume from which a misfit lowers a rank.
const largeShare = 0.1

// The origins of a set, in the review's order of preference.
const (
	local = iota
	sameZone
	unknownZone
	generalDefault
	otherZone
)

// judge ranks a candidate that applies, by the guidance of Somogyi et al. (2007,
// sections 5 and 6): of the sets that cover the whole tree, first where it comes from, then whether it
// fits the species and the stands, is mostly confirmed, is one factor and not a
// product of several, follows stand structure, and has errors.
func (c *Chooser) judge(candidate *Candidate, findings []manifest.Finding, country string) {
	origin, reason := c.origin(candidate.main, country)
	candidate.Reasons = []string{reason}
	against := map[string]int{}
	for _, f := range findings {
		if !aboutFactors(f) {
			continue
		}
		candidate.Reasons = append(candidate.Reasons, f.Message)
		switch {
		case f.Code == "missing_compartments" && f.Severity == manifest.Note:
		case f.Code == "series_break" || f.Value == nil || *f.Value > largeShare:
			against[f.Code] = 1
		}
	}
	if candidate.steps > 1 {
		candidate.Reasons = append(candidate.Reasons,
			fmt.Sprintf("multiplies %d sets, where one combined factor has less bias", candidate.steps))
	}
	constant := 0
	exact := 0
	if varies := candidate.main.VariesWith(); len(varies) > 0 {
		candidate.Reasons = append(candidate.Reasons, "follows "+strings.Join(varies, " and "))
	} else if candidate.main.Name != factorset.Fitted {
		constant = 1
		candidate.Reasons = append(candidate.Reasons, "is constant, so it cannot follow a change of stand structure")
	}
	if candidate.main.HasErrors() {
		candidate.Reasons = append(candidate.Reasons, "has errors for the uncertainty analysis")
	} else if candidate.main.Name != factorset.Fitted {
		exact = 1
		candidate.Reasons = append(candidate.Reasons, "has no errors for the uncertainty analysis")
	}
	candidate.rank = []int{
		against["missing_compartments"],
		origin,
		against["treated_as"],
		against["outside_range"] + against["assumed_age"] + against["other_volume"] + against["series_break"],
		unconfirmed(candidate.main),
		candidate.steps,
		constant,
		exact,
	}
}

// unconfirmed is 1 if most of a set's coefficients are, and else 0.
func unconfirmed(set factorset.Set) int {
	n := 0
	for _, r := range set.Rows {
		if r.Status == coefficient.Unconfirmed {
			n++
		}
	}
	if 2*n > len(set.Rows) {
		return 1
	}
	return 0
}

func (c *Chooser) origin(set factorset.Set, country string) (int, string) {
	region := set.Declared["region"]
	zone := set.Declared["zone"]
	home, _, _ := strings.Cut(strings.ToLower(region), ",")
	ours := strings.ToLower(cmp.Or(country, c.project.Config.Name+" "+c.project.Config.Land))
	switch {
	case set.Name == factorset.Fitted:
		return local, "fitted to your own trees"
	case set.Declared["default"] == "yes" && (zone == "" || slices.Contains(c.zones, zone)):
		return generalDefault, "a general default, for where no representative set exists"
	case home != "" && strings.Contains(ours, home):
		return local, "local: made for " + region
	case region == "" && load.IsFile(set.Name):
		return local, "your own file, taken as local since it declares no region"
	case set.Declared["default"] == "yes":
		return otherZone, fmt.Sprintf("a default for the %s zone, which your land is not known to be in", zone)
	case zone == "" || len(c.zones) == 0:
		return unknownZone, fmt.Sprintf(
			"made for %s; whether that is your climate zone is not known (stages.biomass.zone)", region)
	case len(c.zones) == 1 && c.zones[0] == zone:
		return sameZone, fmt.Sprintf("made for %s, in your climate zone (%s)", region, zone)
	}
	return otherZone, fmt.Sprintf("made for %s, which is %s, while your land is %s",
		region, zone, strings.Join(c.zones, " and "))
}

func compareRanks(a, b Candidate) int {
	refused := func(c Candidate) int { return min(1, len(c.Refusal)) }
	return cmp.Or(cmp.Compare(refused(a), refused(b)), slices.Compare(a.rank, b.rank))
}

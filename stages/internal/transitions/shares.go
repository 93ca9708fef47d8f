package transitions

// forestPart is one of the parts of a forest, such as its regions, whose gross changes are known only in sum.
type forestPart struct {
	// Area is its area at the start of the year, and Target what it should have at the end.
	Area, Target float64
	// GainShare and LossShare are its shares of the year's changes.
	GainShare, LossShare float64
}

// scaleTargets scales the targets so that they sum to a total. If all are 0, they share it evenly.
func scaleTargets(parts []forestPart, total float64) {
	sum := 0.0
	for _, p := range parts {
		sum += p.Target
	}
	for i := range parts {
		parts[i].Target = total * shareOf(parts[i].Target, sum, len(parts))
	}
}

// shareChanges sets each part's shares of a year's gross gain and loss. A part first takes the gain or
// loss that brings it to its target, as far as there is enough for all parts. The rest is shared by the
// area that is left. The rule is this program's.
func shareChanges(parts []forestPart, gain, loss float64) {
	var rises, falls, left float64
	for _, p := range parts {
		rises += max(0, p.Target-p.Area)
		falls += max(0, p.Area-p.Target)
		left += min(p.Area, p.Target)
	}
	for i, p := range parts {
		byArea := shareOf(min(p.Area, p.Target), left, len(parts))
		parts[i].GainShare = shareOfChange(gain, max(0, p.Target-p.Area), rises, byArea)
		parts[i].LossShare = shareOfChange(loss, max(0, p.Area-p.Target), falls, byArea)
	}
}

// shareOfChange returns the share of a change for a part that needs some of it.
func shareOfChange(change, need, allNeeds, byArea float64) float64 {
	switch {
	case change == 0:
		return byArea
	case allNeeds >= change:
		return need / allNeeds
	}
	return (need + (change-allNeeds)*byArea) / change
}

func shareOf(value, sum float64, count int) float64 {
	if sum == 0 {
		return 1 / float64(count)
	}
	return value / sum
}

package coefficient

import "slices"

// DoubtfulStatuses lists those of the figures that a reader is warned of, the weakest first.
var DoubtfulStatuses = []string{Generated, Unconfirmed, Assumed}

// IsDoubtful reports whether a status is one of DoubtfulStatuses.
func IsDoubtful(status string) bool { return slices.Contains(DoubtfulStatuses, status) }

// Weakest returns the status of a result that rests on values of two statuses:
// generated, unconfirmed or assumed if either is, and else derived.
func Weakest(a, b string) string {
	for _, status := range DoubtfulStatuses {
		if a == status || b == status {
			return status
		}
	}
	return Derived
}

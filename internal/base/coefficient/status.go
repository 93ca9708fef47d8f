package coefficient

import "slices"

// DoubtfulStatuses lists those of the figures that a reader is warned of, the weakest first.
var DoubtfulStatuses = []string{Generated, Unconfirmed, Assumed}

// IsDoubtful reports whether a status is one of DoubtfulStatuses.
func IsDoubtful(status string) bool { return slices.Contains(DoubtfulStatuses, status) }

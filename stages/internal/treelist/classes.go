package treelist

import (
	"fmt"
	"math"
	"sort"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// AgeClasses holds the ascending upper ends of classes; the last class is open.
type AgeClasses []int

// Of returns the class of an age.
func (a AgeClasses) Of(age float64) int {
	return sort.Search(len(a), func(i int) bool { return age <= float64(a[i]) })
}

// From returns the first whole year of a class.
func (a AgeClasses) From(class int) int {
	if class == 0 {
		return 0
	}
	return a[class-1] + 1
}

// Name returns the name of a class, such as 21-40 or 141+.
func (a AgeClasses) Name(class int) string {
	if class == len(a) {
		return fmt.Sprintf("%d+", a.From(class))
	}
	return fmt.Sprintf("%d-%d", a.From(class), a[class])
}

// Middle returns the age at which Jalkanen et al. 2005 take a class: 15 for 11-20.
func (a AgeClasses) Middle(class int) float64 { return math.Floor(stage.AgeOf(a.Name(class))) }

// NeedAscending records a fault at a config key unless its bounds of classes ascend.
func NeedAscending[T int | float64](p *stage.Planner, key string, bounds []T) {
	for i := 1; i < len(bounds); i++ {
		if bounds[i] <= bounds[i-1] {
			p.Fault(fmt.Sprintf("%s[%d]", key, i), "list them in ascending order", "%v follows %v",
				bounds[i], bounds[i-1])
		}
	}
}

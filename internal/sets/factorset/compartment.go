package factorset

import (
	"slices"
	"strings"
)

// compartment indexes compartmentNames.
type compartment uint8

// The first eight do not overlap; the others are made of them.
const (
	stemWood compartment = iota
	stemBark
	branchesLive
	branchesDead
	foliage
	stump
	coarseRoots
	fineRoots
	stem
	merchantable
	aboveground
	belowground
	total
	compartmentCount
)

// mostCompartments bounds the number of compartments that an Evaluator gives.
const mostCompartments = int(stem)

var compartmentNames = []string{
	"stem_wood", "stem_bark", "branches_live", "branches_dead", "foliage", "stump", "coarse_roots", "fine_roots",
	"stem", "merchantable", "aboveground", "belowground", "total",
}

func (c compartment) String() string { return compartmentNames[c] }

func compartmentNamed(name string) (compartment, bool) {
	i := slices.Index(compartmentNames, name)
	return compartment(i), i >= 0
}

// extent is a part of the tree, with a bit for each of the eight compartments.
type extent uint8

func (c compartment) extent() extent {
	switch c {
	case stem, merchantable:
		return 1<<stemWood | 1<<stemBark
	case aboveground:
		return stem.extent() | 1<<branchesLive | 1<<branchesDead | 1<<foliage
	case belowground:
		return 1<<stump | 1<<coarseRoots | 1<<fineRoots
	case total:
		return aboveground.extent() | belowground.extent()
	}
	return 1 << c
}

func (c compartment) coarse() bool { return c >= stem }

func (c compartment) within(other compartment) bool { return c.extent()&^other.extent() == 0 }

func (c compartment) overlaps(other compartment) bool { return c.extent()&other.extent() != 0 }

func extentOf(list []compartment) extent {
	var e extent
	for _, c := range list {
		e |= c.extent()
	}
	return e
}

// compartments lists the eight compartments' members of the extent.
func (e extent) compartments() []compartment {
	var list []compartment
	for c := range stem {
		if e&c.extent() != 0 {
			list = append(list, c)
		}
	}
	return list
}

func namesOf(list []compartment) []string {
	names := make([]string, len(list))
	for i, c := range list {
		names[i] = c.String()
	}
	return names
}

func listed(list []compartment) string { return strings.Join(namesOf(list), ", ") }

// makingUp returns those of the given compartments that add up to the whole, or
// nil if they do not. Sets differ on dead branches and foliage, so stem wood and
// live branches are enough for aboveground.
func makingUp(whole compartment, given []compartment) []compartment {
	var parts []compartment
	for _, c := range given {
		if c.within(whole) && (c == merchantable) == (whole == merchantable) {
			parts = append(parts, c)
		}
	}
	needed := whole.extent()
	if whole == aboveground {
		needed = stemWood.extent() | branchesLive.extent()
	}
	if needed&^extentOf(parts) != 0 {
		return nil
	}
	return parts
}

// SharesMass reports whether two compartments, by name, hold some of the same mass.
func SharesMass(a, b string) bool {
	one, known := compartmentNamed(a)
	other, alsoKnown := compartmentNamed(b)
	return known && alsoKnown && one.overlaps(other)
}

package report

import "github.com/forestcarbon/forestcarbon/internal/base/render"

// singleInventoryNote says that a chart lacks a change of biomass.
func (b *builder) singleInventoryNote(s *scope) string {
	if s.region != "" && !s.singleInventory {
		return ""
	}
	here := b.caveats
	here.AllSingleInventory = s.singleInventory
	return here.Unestimated()
}

// flowNote is singleInventoryNote for a chart of the flows on mineral soils.
func (b *builder) flowNote(s *scope) string {
	note := b.singleInventoryNote(s)
	if s.region == "" && b.caveats.SomeSingleInventory() {
		note += " All that is shown here is of the other regions."
	}
	return note
}

// drainNote is singleInventoryNote for the chart of increment and drain.
func (b *builder) drainNote(s *scope) string {
	note := b.singleInventoryNote(s)
	if s.region == "" && b.caveats.SomeSingleInventory() {
		note += " Such a region is in the drain, but not in the increment."
	}
	if s.prorated["drain"] {
		note = render.Sentences(note, "In some or all years the region's drain is a share of a wider figure.")
	}
	return note
}

// diamondNote explains the marks of inventories that did not measure the whole scope.
func diamondNote(s *scope) string {
	switch {
	case len(s.partial) == 0:
		return ""
	case s.region == "":
		return "At a diamond only some regions were measured, and the others are interpolated or extrapolated."
	}
	return "At a diamond the region's volume, or a part of it, was not measured apart but split from a wider figure."
}

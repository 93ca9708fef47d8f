package crt

import (
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// The names of land uses that the code refers to, as in land_use_change.
const (
	forestUse = "forest"
	wetlands  = "wetlands"
	otherLand = "other_land"
)

// landUse is a use other than forest.
type landUse struct {
	name, title string
	// letter stands for it in the codes of all tables.
	letter string
}

var otherUses = []landUse{
	{"cropland", "Cropland", "B"},
	{"grassland", "Grassland", "C"},
	{wetlands, "Wetlands", "D"},
	{"settlements", "Settlements", "E"},
	{otherLand, "Other land", "F"},
}

// code is the use's code in a table such as 4 or 4(II).
func (u landUse) code(table string) string { return table + "." + u.letter }

func (u landUse) lower() string { return strings.ToLower(u.title) }

func (u landUse) remaining() string { return u.title + " remaining " + u.lower() }

func (u landUse) converted() string { return "Land converted to " + u.lower() }

// cleared is the category of forest that was converted to the use.
func (u landUse) cleared() string { return stage.CategoryOfCleared(u.name) }

// clearedRow is a row of all land converted to the use, of which the run knows only the forest.
func (u landUse) clearedRow(code, name string) row {
	r := selectingRow(code, name, filter{category: u.cleared()})
	r.rest = keyNE
	return r
}

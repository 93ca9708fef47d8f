package read

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/schemas"
)

// UnderBark is the code of the warning that a file gives its volumes without bark.
const UnderBark = "volume_under_bark"

// isGirth reports whether a text speaks of girths, and not of the diameters made of them.
func isGirth(text string) bool { return wordsFor("girth").in(text) && !wordsFor("diameter").in(text) }

func isUnderBark(text string) bool {
	return wordsFor("under_bark").in(text) && !wordsFor("over_bark").in(text)
}

// prepareGirth makes diameters of a column that is headed as girths.
func (b *builder) prepareGirth(c *binding) {
	c.girth = c.def.Name == "diameter_cm" && c.from >= 0 && isGirth(b.Header[c.from])
	if c.girth {
		b.notef("%q holds girths, which are divided by pi to give %s", b.Header[c.from], c.def.Name)
	}
}

// rememberLabels keeps, for each column of figures, the labels of its first row that
// no column takes. They may say what is measured, as "Under bark" does.
func (b *builder) rememberLabels(r Row) {
	for _, c := range b.bindings {
		if c.def.Type != schemas.Number || c.rank < 0 || c.firstLabels != nil {
			continue
		}
		c.firstLabels = []string{}
		for i, cell := range r.Cells {
			isBound := slices.ContainsFunc(b.bindings, func(other *binding) bool { return other.from == i })
			if !isBound && !isRemark(b.Header[i]) && len(cell) > 2 { // two letters may be any code
				c.firstLabels = append(c.firstLabels, cell)
			}
		}
	}
}

// checkDefinitions warns where the file says that a column measures something else than ours.
func (b *builder) checkDefinitions() {
	for _, c := range b.bindings {
		if c.from < 0 || c.def.Type != schemas.Number {
			continue
		}
		near := append([]string{b.Header[c.from], c.Unit, c.unitsCell}, c.firstLabels...)
		for _, u := range c.rowUnits {
			near = append(near, u.texts...)
		}
		texts := slices.Concat(near, b.units, b.remarks)
		switch {
		case strings.HasPrefix(c.def.Unit, "m3"):
			if wordsFor("other_measure").in(b.Header[c.from]) && c.Unit == "" {
				b.warnOfUnit(c, fmt.Sprintf("its header %q names another measure", b.Header[c.from]))
			}
			// The nearest text that speaks of bark counts.
			at := slices.IndexFunc(texts, func(text string) bool {
				return wordsFor("under_bark").in(text) || wordsFor("over_bark").in(text)
			})
			if at >= 0 && isUnderBark(texts[at]) {
				b.warnAs(UnderBark, "%s is taken as over bark, though the file gives it under bark (%q); if all "+
					"volumes are so, set stages.biomass.volume, and else add the bark", c.def.Name,
					excerpt(texts[at:at+1]))
			}
		case c.def.Name == "diameter_cm" && !c.girth:
			if at := slices.IndexFunc(texts, isGirth); at >= 0 {
				b.warnAs("girth_as_diameter", "%s is read as diameters, though the file speaks of girths (%q); "+
					"if it holds girths, divide them by pi", c.def.Name, excerpt(texts[at:at+1]))
			}
		}
	}
}

// Package countries holds FAO's statistics of every country as inputs, and makes a pipeline of one country or of all.
// The tables in data are long, compressed, and read only on demand. internal/dev/countrygen writes them.
package countries

import (
	"encoding/csv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// Harmonised names the reported series that has forest and deforestation for most countries.
const Harmonised = "National inventory (JRC)"

// Country is a country or territory of FAO's Global Forest Resources Assessment (FRA).
type Country struct {
	// Code is its ISO3 code, and its region in the inputs.
	Code, Name string
	// AnnexI says that it is a Party in Annex I of the UNFCCC.
	AnnexI bool
	// StockTier and BiomassTier are FRA's, from 1 (low) to 3 (high). They are empty where it gives none.
	StockTier, BiomassTier string
	// Defaults names what is no figure of its own, besides the soil.
	Defaults []string
	// Missing says why it cannot be run, and AgainstYasso why not with that soil model. They are empty if it can.
	Missing, AgainstYasso string

	otherNames []string
	zone       string
}

// All lists the countries in the order of their codes. The caller must not change it.
func All() []Country { return index() }

var index = sync.OnceValue(func() (all []Country) {
	records, err := csv.NewReader(strings.NewReader(string(Table("index")))).ReadAll()
	if err != nil {
		panic("countries: index: " + err.Error())
	}
	list := func(cell string) []string { return strings.FieldsFunc(cell, func(r rune) bool { return r == '|' }) }
	for _, r := range records[1:] {
		all = append(all, Country{
			Code:         r[0],
			Name:         r[1],
			otherNames:   list(r[2]),
			AnnexI:       r[3] == "yes",
			StockTier:    r[4],
			BiomassTier:  r[5],
			Defaults:     list(r[6]),
			zone:         r[7],
			Missing:      r[8],
			AgainstYasso: r[9],
		})
	}
	return all
})

// ShortName is the name without what FAO adds in brackets.
func (c Country) ShortName() string {
	name, _, _ := strings.Cut(c.Name, " (")
	return name
}

func (c Country) names() []string { return append([]string{c.ShortName(), c.Name}, c.otherNames...) }

// Find returns the country with an ISO3 code or a name, whatever its case, accents and punctuation.
func Find(name string) (Country, error) {
	wanted := fold(name)
	var folded, partOf []string
	shown := map[string]string{}
	for _, c := range All() {
		if strings.EqualFold(strings.TrimSpace(name), c.Code) {
			return c, nil
		}
		isPart := false
		for _, own := range c.names() {
			key := fold(own)
			if key == wanted && key != "" {
				return c, nil
			}
			folded = append(folded, key)
			shown[key] = own + " (" + c.Code + ")"
			isPart = isPart || len(wanted) > len(c.Code) && strings.Contains(key, wanted)
		}
		if isPart {
			partOf = append(partOf, c.ShortName()+" ("+c.Code+")")
		}
	}

	unknown := fault.Newf("there is no country %q", name)
	const list = "forestcarbon countries lists them"
	if partOf != nil {
		return Country{}, unknown.WithHint("did you mean %s? %s", strings.Join(partOf, " or "), list)
	}
	if nearest, ok := fault.Nearest(wanted, folded); ok && len(wanted) > 3 {
		return Country{}, unknown.WithHint("did you mean %s? %s", shown[nearest], list)
	}
	if near := nearCodes(wanted); near != nil {
		return Country{}, unknown.WithHint("did you mean %s? %s", strings.Join(near, " or "), list)
	}
	return Country{}, unknown.WithHint("give the ISO3 code or the English name of one that FAO reports; %s", list)
}

// nearCodes lists the countries whose code or name starts with a few letters.
func nearCodes(letters string) (near []string) {
	for _, c := range All() {
		begins := strings.HasPrefix(strings.ToLower(c.Code), letters) || strings.HasPrefix(fold(c.Name), letters)
		if begins && len(letters) >= 2 {
			near = append(near, c.ShortName()+" ("+c.Code+")")
		}
	}
	return near
}

// fold keeps of a name only the bare letters of the words that tell it apart.
func fold(name string) string {
	var letters strings.Builder
	for word := range strings.FieldsSeq(strings.ToLower(norm.NFD.String(name))) {
		switch word {
		case "the", "and", "&":
			continue
		case "st", "st.":
			word = "saint"
		}
		for _, r := range word {
			if unicode.IsLetter(r) {
				letters.WriteRune(r)
			}
		}
	}
	return letters.String()
}

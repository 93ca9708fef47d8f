package countries_test

import (
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/countries"
)

func TestEveryCodeAndNameFindsItsOwnCountry(t *testing.T) {
	want := map[string]string{
		"deu": "DEU", "Russia": "RUS", "cote d'ivoire": "CIV", "TURKIYE": "TUR", "St. Lucia": "LCA", "Vietnam": "VNM",
		"the Netherlands": "NLD", "Trinidad & Tobago": "TTO", "Niger": "NER", "Congo": "COG", "UK": "GBR",
	}
	for _, c := range countries.All() {
		want[c.Code] = c.Code
		want[c.Name] = c.Code
		want[c.ShortName()] = c.Code
	}
	for name, code := range want {
		if c, err := countries.Find(name); err != nil || c.Code != code {
			t.Errorf("%q finds %q, %v; want %s", name, c.Code, err, code)
		}
	}
}

func TestAnUnknownNameGetsTheNearest(t *testing.T) {
	for name, want := range map[string]string{
		"Germny": "Germany (DEU)", "GER": "Germany (DEU)", "korea": "(KOR) or", "Filippines": "(PHL)",
		"Atlantis": "countries lists them", "": "ISO3 code",
	} {
		if _, err := countries.Find(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q in it", name, err, want)
		}
	}
}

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

func TestYassoKeepsTheKilledShareAndTakesNoFuelLoad(t *testing.T) {
	germany, err := countries.Find("DEU")
	if err != nil {
		t.Fatal(err)
	}
	for _, forYasso := range []bool{false, true} {
		files, err := germany.Files(forYasso)
		if err != nil {
			t.Fatal(err)
		}
		fire := string(files["inputs/fire.csv"].Data)
		isNamed := strings.Contains(string(files["forestcarbon.yaml"].Data), "parameters: inputs/fire.csv")
		if !isNamed || !strings.Contains(fire, "killed_share") || strings.Contains(fire, "fuel_load") == forYasso {
			t.Errorf("with Yasso %t, the config names the file: %t, which is\n%s", forYasso, isNamed, fire)
		}
	}
}

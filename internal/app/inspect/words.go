package inspect

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/forestcarbon/forestcarbon/internal/input/read"
)

// meanings holds words by which publishers name our columns and species, in
// English, Finnish, Swedish, Norwegian, German, French and Spanish. They serve only for suggestions.
var meanings = map[string]func() *regexp.Regexp{
	"inventory": words(`invent|nfi$|vmi$`),
	"year":      words(`year|vuosi|år$|tid$|time$|time.period|ref.date|period|jahr|année|año|yyyy`),
	"month":     words(`month$|kuukausi|månad|måned|monat$|mois|mes$`),
	"region": words(`region|maakunta|alue|län$|landskap|fylke|county|province|landsdel|` +
		`bundesland|région|provincia`),
	"country":      words(`geo$|country$|area$`),
	"code":         words(`(code|id|koodi|kod)(\PL|$)`),
	"species":      words(`species|puulaji|trädslag|treslag|baumart|holzart|essence|especie`),
	"age_class":    words(`age( |$)|ikä|ålder|alder`),
	"soil_type":    words(`soil|maaperä`),
	"volume_m3":    words(`volume|growing stock|tilavuus|virkesförråd|volym|kubikkmasse|vorrat|existencias|tagavara`),
	"area_ha":      words(`area|pinta-ala|(wald)?fläche|superficie|pindala`),
	"drain_m3":     words(`drain|poistuma|avgång|abgang`),
	"fellings_m3":  words(`felling|avverkning|(holz)?einschlag|récolte|cortas|roundwood$`),
	"mortality_m3": words(`mortality|luonnonpoistuma|mortalit|mortalidad`),
	"increment_m3": words(`increment|kasvu|tillväxt|tilvekst|zuwachs|accroissement`),
	"production":   words(`produc|produk|tuotanto`),
	"imports":      words(`import|einfuhr|tuonti`),
	"exports":      words(`export|ausfuhr|vienti`),
	"nitrogen_t":   words(`nitrogen|stickstoff|typpi|kväve|azote|nitrógeno`),
	"index":        words(`index|indeksi`),
	"value":        words(`obs.value$|valeur$|valor$|wert$|waarde$`),

	"diameter_cm":  words(`diam|dbh|bhd|läpimitta|girth|circumference|gbh|umfang|omkrets|circonf|circunf`),
	"trees_per_ha": words(`(trees|stems|n).(per.)?(ha|hectare|acre|ac)(\PL|$)|tpa(\PL|$)`),

	"mean_temperature_c": words(`(mean.)?temp|tmean|tavg|(keski)?lämpötila`),
	"precipitation_mm":   words(`precip|prcp|rain|sade|nederbörd|nedbør|niederschlag|précip`),

	"pine":        words(`(pine|mänty|tall|furu)(\PL|$)`),
	"spruce":      words(`(spruce|kuusi|gran)(\PL|$)`),
	"broadleaved": words(`birch|broadlea|deciduous|koivu|lehtipuu|björk|löv|bjørk|lauv`),
}

// words matches text in which a word starts in one of the given ways. It is compiled when first used,
// or every command would wait for it.
func words(starts string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)(^|\PL)(` + starts + `)`) })
}

func means(meaning string, names ...string) bool {
	pattern := meanings[meaning]
	return pattern != nil && slices.ContainsFunc(names, pattern().MatchString)
}

func namesOf(c read.Category) []string { return append([]string{c.Label}, c.Aliases...) }

func isPercentage(c read.Category) bool { return strings.Contains(c.Label, "%") }

// means reports whether a column's name means one of ours. Under a group's heading, as in
// "Drain mortality", the last word tells.
func (c column) means(meaning string) bool {
	words := strings.Fields(c.Name)
	last := words[max(len(words)-1, 0):]
	switch {
	case c.numeric && means("code", c.Name):
		return false
	case c.numeric && len(words) > 1 && namesAMeasure(last):
		return means(meaning, last...)
	case meaning == "region" && means("country", c.Name, c.Code) && len(c.Categories) > 1:
		return true // one country alone is the whole
	}
	return means(meaning, append([]string{c.Name, c.Code}, c.Aliases...)...)
}

// namesAMeasure reports whether one of the texts means an amount of ours.
func namesAMeasure(texts []string) bool {
	for meaning := range meanings {
		isAmount := strings.HasSuffix(meaning, "_m3") || strings.HasSuffix(meaning, "_ha")
		if isAmount && means(meaning, texts...) {
			return true
		}
	}
	return false
}

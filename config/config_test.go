package config_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/config"
)

const text = `name: Suomi
years: {first: 1990, last: 2000}
treat_as:
  - {column: species, name: P. Sylvestris, as: pine}
stages:
  biomass:
  soil: {model: yasso07}
`

func TestLayers(t *testing.T) {
	t.Setenv("FORESTCARBON_STAGES_SOIL_MODEL", "yasso15")
	t.Setenv("FORESTCARBON_YEARS_LAST", "2005")
	c, err := config.Parse("c.yaml", []byte(text), config.Overrides{
		Environment: true, Set: []string{"years.last=2010", "name=010"},
	})
	if err != nil {
		t.Fatal(err)
	}
	got := []any{
		c.Name, c.Years.First, c.Years.Last, c.Stages.Soil.Model, c.Stages.Biomass.CarbonFraction,
		c.Stages.Litter == nil, c.TreatAs[0].Name,
	}
	if want := []any{"010", 1990, 2010, "yasso15", 0.5, true, "P. Sylvestris"}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	c, _ = config.Parse("c.yaml", []byte(text), config.Overrides{Set: []string{"stages.soil=null"}})
	if c.Stages.Soil != nil || c.Years.Last != 2000 {
		t.Errorf("null kept the stage, or the environment was read unasked: %+v", c)
	}
}

func TestTheResolvedConfigReadsBackTheSame(t *testing.T) {
	c, _ := config.Parse("c.yaml", []byte(text), config.Overrides{
		Set: []string{"stages.soil.land_use_transfers=false", "stages.litter.stem_removed=0", "name=true"},
	})
	first, err := c.YAML()
	if err != nil {
		t.Fatal(err)
	}
	again, err := config.Parse("resolved", first, config.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	if again.Name != "true" || !reflect.DeepEqual(again.Stages, c.Stages) {
		t.Errorf("the config changed on its way through:\n%s", first)
	}
}

func TestEveryFaultIsReportedWithItsPlace(t *testing.T) {
	t.Setenv("FORESTCARBON_STAGES_SOIL_MOEDL", "yasso15")
	t.Setenv("FORESTCARBON_PROJECTION_HARVST", "2")
	_, err := config.Parse("c.yaml", []byte(`years: {first: 1990.5, last: 2000}
stages:
  biomass: {carbon_fraction: 50}
  liter:
  soil: {model: yasso99, land_use_transfers: 2}
name: a
name: b
`), config.Overrides{
		Environment: true,
		Set:         []string{"stages.soil.moedl=x", "novalue", "stages.litter.stem_removed=.nan"},
	})
	if err == nil {
		t.Fatal("no error")
	}
	for _, want := range []string{
		"c.yaml:1:16: years.first", "c.yaml:3:30: stages.biomass.carbon_fraction", "0.5 for 50 %", "c.yaml:4:3",
		`"litter"`,
		"c.yaml:5:17: stages.soil.model", "stages.soil.land_use_transfers", "c.yaml:7:1",
		`--set: stages.soil.moedl: unknown key; the nearest is "stages.soil.model"`, "novalue",
		"--set: stages.litter.stem_removed",
		"FORESTCARBON_STAGES_SOIL_MOEDL",
		"FORESTCARBON_PROJECTION_HARVST",
	} {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in:\n%v", want, err)
		}
	}
}

func TestBrokenYAML(t *testing.T) {
	for text, want := range map[string]string{
		"name: a\n\tyears: 1\n": "c.yaml:2", "name: a\n---\nname: b\n": "second YAML document", "- a\n": "c.yaml:1",
	} {
		_, err := config.Parse("c.yaml", []byte(text), config.Overrides{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

// Package unusedkeys warns of the keys of a config that the chosen methods do not read. They are no fault,
// so that one --set can change a method, but a user may well believe them to be in the result.
package unusedkeys

import (
	"reflect"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/base/settings"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
)

// Plan adds no stage. It follows those whose keys it judges.
func Plan(p *stage.Planner) {
	stages := p.Config.Stages
	if stages.Soil != nil && poolmethod.SoilMethod(p.Config) != poolmethod.Model {
		warn(p, "soil", changed("stages.soil", *stages.Soil, "model", "land_use_transfers"),
			"only Yasso takes them, and Tier 1 has its figures in stages.pools.parameters")
	}
	if poolmethod.SoilMethod(p.Config) == poolmethod.Model {
		checkYasso(p, *stages.Soil)
	}
	if stock := stages.GrowingStock; stock != nil && stock.Method != "growth_index" {
		warn(p, "growing_stock", changedAmong("stages.growing_stock", *stock, "missing_index"),
			"only the method growth_index takes them")
	}
	if litter := stages.Litter; litter != nil && !p.Has("litter_per_ha") {
		warn(p, "litter", changedAmong("stages.litter", *litter, "beyond_given"), "there is no inputs.litter_per_ha")
	}
	if !p.Has("land_transitions") && !p.Has("conversions") {
		warn(p, "land_category", changed("stages.land_category", stages.LandCategory),
			"there is neither inputs.land_transitions nor inputs.conversions")
	}
	if stages.Pools.Parameters != "" && !p.Has("tier1_soil") {
		warn(p, "soil", []string{"stages.pools.parameters"},
			"only land converted to forest takes them, at Tier 1, and cleared land has stages.deforestation.parameters")
	}
	if peat := stages.OrganicSoil; peat != nil && peat.Method != "finland" {
		warn(p, "organic_soil", changed("stages.organic_soil", *peat, "method", "parameters", "hold"),
			"only the method finland takes them")
	}
	if !p.Has("fire") {
		warn(p, "disturbances", changed("stages.disturbances", stages.Disturbances), "the run has no disturbances")
	}
	if products := stages.WoodProducts; products != nil && products.Start != "from_1900" {
		warn(p, "wood_products", changed("stages.wood_products", *products, "start", "parameters"),
			"only the start from_1900 takes them")
	}
	if p.Config.ProjectsByAge() {
		checkHistory(p, p.Config.Projection.Disturbances)
	}
}

func checkYasso(p *stage.Planner, soil config.Soil) {
	const key = "stages.soil"
	if soil.Model == string(yasso.Yasso05) {
		warn(p, "soil", changedAmong(key, soil, "chemistry", "diameters"), "only Yasso07 and later take them")
	}
	if soil.Start != "spin_up" {
		warn(p, "soil", changedAmong(key, soil, "spin_up_years"), "only the start spin_up takes them")
	}
	if soil.Climate != "running_mean" {
		warn(p, "soil", changedAmong(key, soil, "climate_window"), "only the climate running_mean takes them")
	}
}

func checkHistory(p *stage.Planner, history *config.DisturbanceHistory) {
	if history != nil && history.Country == "" {
		warn(p, "growing_stock", changed("projection.disturbances", *history, "first", "last", "scale", "seed"),
			"without a country, the salvage is that of inputs.disturbances")
	}
}

// changed lists the keys of a section that differ from their defaults, except those that are used.
func changed[T any](key string, section T, used ...string) (keys []string) {
	values := reflect.ValueOf(section)
	defaults := reflect.ValueOf(settings.Defaults[T]())
	for _, field := range settings.Fields(values.Type()) {
		value := values.FieldByIndex(field.Index).Interface()
		isDefault := reflect.DeepEqual(value, defaults.FieldByIndex(field.Index).Interface())
		if !isDefault && !slices.Contains(used, field.Name) {
			keys = append(keys, key+"."+field.Name)
		}
	}
	return keys
}

// changedAmong lists those of some keys of a section that differ from their defaults.
func changedAmong[T any](key string, section T, names ...string) []string {
	return slices.DeleteFunc(changed(key, section), func(found string) bool {
		return !slices.Contains(names, strings.TrimPrefix(found, key+"."))
	})
}

func warn(p *stage.Planner, stageName string, keys []string, why string) {
	if len(keys) == 0 {
		return
	}
	p.AddFindings(stageName, manifest.Finding{
		Severity: manifest.Warning,
		Code:     "unused_setting",
		Message:  "these settings are in no result: " + render.Listed(keys) + "; " + why,
	})
}

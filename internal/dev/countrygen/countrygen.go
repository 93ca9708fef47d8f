// Package countrygen turns the statistics in the reference folder facts/world into the long tables that
// internal/countries bundles. Each is an input of the pipeline, with a country's ISO3 code as its region.
// Every rule here holds for all countries, and docs/guide/countries.md states them.
package countrygen

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
)

const (
	published = coefficient.Published
	derived   = coefficient.Derived
	assumed   = coefficient.Assumed
)

// headers has the columns of each table after its first, which is region.
var headers = map[string]string{
	"index":            "name,other_names,annex_i,stock_tier,biomass_tier,defaults,zone,missing,against_yasso",
	"regions":          "name,continent,annex_i,stock_tier,zone,ipcc_climate,ipcc_soil,source,status",
	"inventory":        "inventory,first_year,last_year,volume_m3,source,status",
	"area":             "year,area_ha,source,status",
	"factors":          "compartment,factor,source,status",
	"land_transitions": "year,from_use,to_use,area_ha,biomass_growth_t_ha,source,status",
	"dead_matter":      "parameter,value,source,status",
	"drain":            "year,fellings_m3,mortality_m3,source,status",
	"wood_production":  "year,product,production,imports,exports,source,status",
	"disturbances":     "year,agent,area_ha,source,status",
	"fire":             "parameter,agent,compartment,value,source,status",
	"reported":         "series,year,quantity,value,source,status",
	"climate":          "year,mean_temperature_c,temperature_amplitude_c,precipitation_mm,source,status",
	"species":          "species,share,source,status",
	"caveats":          "topic,caveat",
}

// tables holds the rows that have been made, by table.
type tables map[string][][]string

// country is the work on one country.
type country struct {
	*facts
	out  tables
	code string
	row  fact
	site site
	// area, in hectares, and stock, in m3, are the figures that the inputs have.
	area, stock annual
	// treeCarbon is that of the base year, in tonnes.
	treeCarbon float64
	// fuel has the carbon per hectare of dead wood and litter, where it is known.
	fuel []fuel
	// defaults names what is no figure of the country's.
	defaults []string
}

// Tables returns the CSV text of each table. dir is the folder facts.
func Tables(dir string) (map[string][]byte, error) {
	f, err := readFacts(dir)
	if err != nil {
		return nil, err
	}
	out := tables{}
	(&country{out: out}).addGeneralCaveats()
	for _, code := range slices.Sorted(maps.Keys(f.countries)) {
		c := &country{facts: f, out: out, code: code, row: f.countries[code][0]}
		c.make()
	}

	texts := map[string][]byte{}
	for name, header := range headers {
		text := bytes.NewBufferString("region," + header + "\n")
		if err := csv.NewWriter(text).WriteAll(out[name]); err != nil {
			return nil, err
		}
		texts[name] = text.Bytes()
	}
	return texts, nil
}

// Write writes the tables, compressed, into a folder.
func Write(factsDir, dir string) error {
	texts, err := Tables(factsDir)
	if err != nil {
		return err
	}
	for name, text := range texts {
		var packed bytes.Buffer
		w, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
		if err != nil {
			return err
		}
		_, err = w.Write(text)
		if err := errors.Join(err, w.Close()); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name+".csv.gz"), packed.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (c *country) make() {
	missing := c.missing()
	againstYasso := ""
	if missing == "" {
		c.site = c.classify()
		c.addTier()
		c.addArea()
		c.addTrees()
		c.addTransitions()
		c.addDeadMatter()
		c.addDrain()
		c.addWoodProduction()
		c.addFire()
		c.addReported()
		againstYasso = c.addYasso()
		c.add("regions", c.row["name"], c.row["region"], c.annexI(), c.row["stock_tier"], c.site.factorZone(),
			c.site.climate, c.site.soil(), "FAO FRA 2025; the classes follow its main climatic domain and ERA5's means",
			assumed)
	}
	otherNames := c.names.one(c.code, "iso3", c.code)["other_names"]
	c.add("index", c.row["name"], otherNames, c.annexI(), c.row["stock_tier"], c.row["biomass_tier"],
		strings.Join(c.defaults, "|"), c.site.domain, missing, againstYasso)
}

func (c *country) annexI() string {
	if c.names.one(c.code, "annex_i", "yes") != nil {
		return "yes"
	}
	return "no"
}

// add adds a row to a table, after the country's code.
func (c *country) add(table string, cells ...string) {
	c.out[table] = append(c.out[table], append([]string{c.code}, cells...))
}

func (c *country) caveat(topic, format string, args ...any) {
	c.add("caveats", topic, fmt.Sprintf(format, args...))
}

func (c *country) addGeneralCaveats() {
	c.caveat("first_estimate", "This is a first estimate from FAO's statistics, and a cross-check. It is no "+
		"inventory, and must not be reported as one.")
	c.caveat("defaults", "Unless the soil model Yasso is chosen, soil carbon follows the IPCC's standard figures "+
		"(Tier 1), for an assumed climate and kind of soil. Where forest shrinks overall, that land is taken to "+
		"become cropland; all other land that enters or leaves the forest is taken as grassland. Drained peat is "+
		"left out.")
}

func (c *country) addTier() {
	tier := func(column string) string {
		if c.row[column] == "" {
			return "no rating"
		}
		return c.row[column]
	}
	desk := ""
	if c.row["desk_study"] == "true" {
		desk = " The country sent no report, so FAO estimated the figures itself."
	}
	c.caveat("tier", "FAO's forest assessment of 2025 rates the data from 1 (weakest) to 3 (best): %s for the area, "+
		"%s for the volume of wood and %s for biomass.%s",
		tier("area_tier"), tier("stock_tier"), tier("biomass_tier"), desk)
}

// cell writes a number with at most so many decimals, and a gap as nothing.
func cell(v float64, decimals int) string {
	if !known(v) {
		return ""
	}
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if text == "-0" {
		return "0"
	}
	return text
}

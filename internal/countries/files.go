package countries

import (
	"bytes"
	"compress/gzip"
	"embed"
	"io"
	"slices"
	"strings"
	"testing/fstest"
	"text/template"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

//go:embed data
var data embed.FS

//go:embed forestcarbon.yaml.tmpl
var configTemplate string

// WorldName names the example of all countries.
const WorldName = "world"

// WorldTitle describes the pipeline of all countries.
const WorldTitle = "Every country 1990-2020, as regions: a first estimate from FAO's statistics."

var (
	inputTables = []string{
		"regions", "inventory", "area", "factors", "land_transitions", "dead_matter", "drain", "disturbances", "fire",
		"wood_production", "reported", "caveats",
	}
	yassoTables = []string{"climate", "species"}
	// regionalTables keep their column region in the pipeline of one country. The others are then the nation's, and
	// still hold when the user gives an inventory with regions of its own.
	regionalTables = []string{"regions", "inventory"}
)

// Table returns a bundled table as CSV. Its first column is region. An unknown name is a programming error.
func Table(name string) []byte {
	packed, err := data.ReadFile("data/" + name + ".csv.gz")
	if err != nil {
		panic("countries: " + err.Error())
	}
	var text []byte
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		text, err = io.ReadAll(r)
	}
	if err != nil {
		panic("countries: " + name + ": " + err.Error())
	}
	return text
}

// form is what the config's template is filled with.
type form struct {
	Title, Name, Land, Zone, AgainstYasso string
	// Has names the tables that have rows.
	Has map[string]bool
	// IsWorld says that the regions are all countries.
	IsWorld bool
	// RunsYasso says that the lines that only Yasso needs are no comments.
	RunsYasso bool
}

// World returns the config and inputs of all countries, each as a region.
func World() fstest.MapFS {
	tables := map[string][]byte{}
	for _, name := range inputTables {
		tables[name] = Table(name)
	}
	return form{
		Title:   WorldTitle,
		Name:    WorldName,
		IsWorld: true,
		Land:    "The forest of every country that gives FAO a stock; a first estimate, not an inventory",
	}.files(tables)
}

// Files returns the country's config and inputs. With forYasso, the config has what that soil model needs.
func (c Country) Files(forYasso bool) (fstest.MapFS, error) {
	switch {
	case c.Missing != "":
		return nil, fault.Newf("%s cannot be run: %s", c.Name, c.Missing).
			WithHint("with figures of your own, start from: forestcarbon init DIR")
	case forYasso && c.AgainstYasso != "":
		return nil, fault.Newf("Yasso does not suit the bundled figures of %s: %s", c.Name, c.AgainstYasso).
			WithHint("keep ipcc_tier1, or add your own weather after: forestcarbon init --country %s DIR",
				c.Code)
	}

	tables := map[string][]byte{}
	for _, name := range slices.Concat(inputTables, yassoTables) {
		if text := c.rowsOf(name); text != nil {
			tables[name] = text
		}
	}
	if forYasso && tables["fire"] != nil {
		tables["fire"] = withoutFuelLoads(tables["fire"])
	}
	f := form{
		Title:        c.Name + " 1990-2020: a first estimate from FAO's statistics. It is no inventory.",
		Name:         c.ShortName() + ", first estimate",
		Land:         "The forest of " + c.ShortName() + " as FAO defines it; a first estimate, not an inventory",
		Zone:         c.zone,
		AgainstYasso: c.AgainstYasso,
		RunsYasso:    forYasso,
	}
	return f.files(tables), nil
}

// withoutFuelLoads leaves out of a country's table fire the rows whose place Yasso's own stocks take.
func withoutFuelLoads(fire []byte) (kept []byte) {
	for line := range bytes.Lines(fire) {
		if !bytes.HasPrefix(line, []byte("fuel_load,")) {
			kept = append(kept, line...)
		}
	}
	return kept
}

// rowsOf returns a table's header with the country's rows and those for all countries, or nil if there are none.
func (c Country) rowsOf(name string) []byte {
	var kept []byte
	count := 0
	isNational := !slices.Contains(regionalTables, name)
	for line := range bytes.Lines(Table(name)) {
		region, rest, _ := bytes.Cut(line, []byte(","))
		if count > 0 && len(region) > 0 && string(region) != c.Code {
			continue
		}
		if isNational {
			line = rest
		}
		kept = append(kept, line...)
		count++
	}
	if count < 2 {
		return nil
	}
	return kept
}

func (f form) files(tables map[string][]byte) fstest.MapFS {
	files := fstest.MapFS{}
	f.Has = map[string]bool{}
	for name, text := range tables {
		f.Has[name] = true
		files["inputs/"+name+".csv"] = &fstest.MapFile{Data: text}
	}
	var config strings.Builder
	if err := template.Must(template.New("config").Parse(configTemplate)).Execute(&config, f); err != nil {
		panic("countries: " + err.Error())
	}
	files["forestcarbon.yaml"] = &fstest.MapFile{Data: []byte(config.String())}
	return files
}

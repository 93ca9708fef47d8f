package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"
)

//go:embed assets third_party
var files embed.FS

// page is all that the template shows.
type page struct {
	Title, Kind, Land    string
	RunID, Version, Date string
	// Status says whether and when the run was published.
	Status string
	Stamp  stamp
	// Region chooses among the Answers, and the views of the regional charts.
	Region       *selector
	Answers      []answer
	Cautions     []string
	Sections     []*section
	Citations    []*citation
	CitationNote string
	// notices is for the maker of the page, and is not shown.
	notices []string
}

// stamp is what every saved chart says of its origin.
type stamp struct {
	Country string `json:"country"`
	// Region names the whole, and Years is for a chart that has none of its own.
	Region  string `json:"region"`
	Years   string `json:"years"`
	Run     string `json:"run"`
	IsDraft bool   `json:"isDraft"`
}

type section struct {
	ID, Title string
	Intro     []string
	Selector  *selector
	Charts    []*chart
	Grids     []*grid
	Findings  []findingGroup
}

// selector is a list from which the reader chooses.
type selector struct {
	ID, Label, Note string
	Options         []string
	Chosen          int
}

// add keeps the sections that have something to show, and numbers their charts.
func (p *page) add(sections ...*section) {
	for _, s := range sections {
		if s == nil {
			continue
		}
		s.Charts = slices.DeleteFunc(s.Charts, func(c *chart) bool { return c == nil || len(c.Views) == 0 })
		s.Grids = slices.DeleteFunc(s.Grids, func(g *grid) bool { return g == nil })
		if len(s.Charts)+len(s.Grids)+len(s.Findings) > 0 {
			s.evenOut()
			p.Sections = append(p.Sections, s)
		}
	}
	for i, c := range p.Charts() {
		c.Number = i + 1
	}
}

// evenOut widens a narrow chart that has no other beside it.
func (s *section) evenOut() {
	for i := 0; i < len(s.Charts); i++ {
		if s.Charts[i].Wide {
			continue
		}
		if i+1 < len(s.Charts) && !s.Charts[i+1].Wide {
			i++
		} else {
			s.Charts[i].Wide = true
		}
	}
}

// Charts lists the charts of all sections.
func (p *page) Charts() (all []*chart) {
	for _, s := range p.Sections {
		all = append(all, s.Charts...)
	}
	return all
}

func embedded(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		content, err := files.ReadFile(name)
		if err != nil {
			panic(err)
		}
		text.Write(content)
	}
	// A browser hashes a script after it has turned CRLF, as of a Windows checkout, into LF.
	return strings.ReplaceAll(text.String(), "\r\n", "\n")
}

// write fills the template. The page's policy lets a browser run these scripts and
// no other, and fetch nothing.
func (p *page) write(w io.Writer) error {
	layout, err := template.ParseFS(files, "assets/page.html")
	if err != nil {
		return err
	}

	var scripts []template.JS
	policy := "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; " +
		"base-uri 'none'; form-action 'none'; script-src"
	sources := []string{
		embedded("third_party/d3.min.js"),
		embedded("third_party/plot.umd.min.js"),
		embedded("assets/style.js", "assets/charts.js", "assets/bars.js", "assets/diagrams.js", "assets/rows.js",
			"assets/save.js", "assets/readout.js", "assets/tables.js", "assets/find.js", "assets/page.js"),
	}
	for _, script := range sources {
		hash := sha256.Sum256([]byte(script))
		scripts = append(scripts, template.JS(script))
		policy += " 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'"
	}

	return layout.Execute(w, struct {
		*page
		Policy, Licences  string
		CoefficientFinder finder
		Style             template.CSS
		Scripts           []template.JS
	}{
		page:              p,
		Policy:            policy,
		CoefficientFinder: coefficientFinder,
		Licences:          embedded("third_party/LICENSES.txt"),
		Style:             template.CSS(embedded("assets/page.css")),
		Scripts:           scripts,
	})
}

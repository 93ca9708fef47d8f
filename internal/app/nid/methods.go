package nid

import (
	"cmp"
	_ "embed"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

//go:embed statements.csv
var statementsCSV string

// statement is a row of statements.csv. It is said of a run that has its stage (see hasPart) and, if it
// names a config key, a value of that key: the given one, one above a limit such as ">1", or else any.
type statement struct {
	topic, stage, key, value string
	// text may hold {} for the key's value.
	text string
}

var statements = sync.OnceValue(func() (all []statement) {
	records, err := csv.NewReader(strings.NewReader(statementsCSV)).ReadAll()
	if err != nil {
		panic("nid: statements.csv: " + err.Error())
	}
	for _, r := range records[1:] {
		all = append(all, statement{topic: r[0], stage: r[1], key: r[2], value: r[3], text: r[4]})
	}
	return all
})

func (s statement) holdsFor(value string) bool {
	if limit, isLimit := strings.CutPrefix(s.value, ">"); isLimit {
		least, limitErr := strconv.Atoi(limit)
		number, err := strconv.Atoi(value)
		return limitErr == nil && err == nil && number > least
	}
	return s.key == "" || value != "" && cmp.Or(s.value, value) == value
}

// hasPart reports whether the run has a stage or a table of that name or, for "process:fire", a figure of
// that process.
func (c *chapter) hasPart(name string) bool {
	if process, isProcess := strings.CutPrefix(name, "process:"); isProcess {
		return !table.IsNull(sum(where(c.emissions, "process", process), "value"))
	}
	isNamed := func(s manifest.Stage) bool { return s.Name == name || s.Writes[name] != "" }
	return slices.ContainsFunc(c.run.Stages, isNamed)
}

// sentences returns what is to be said of the run on a topic.
func (c *chapter) sentences(topic string) (texts []string) {
	for _, s := range statements() {
		value := c.config.value(s.key)
		if s.topic == topic && c.hasPart(s.stage) && s.holdsFor(value) {
			texts = append(texts, strings.ReplaceAll(s.text, "{}", value))
		}
	}
	return texts
}

func (c *chapter) statements(topic string) string { return strings.Join(c.sentences(topic), " ") }

func (c *chapter) writeMethods() {
	c.writePoolMethods()
	topics := []struct{ title, topic, otherwise string }{
		{"Living biomass", "biomass", ""},
		{"Dead wood, litter and soil", "soil", ""},
		{"Deforestation", "deforestation", "Deforestation is not estimated apart. Where the area falls, the trees " +
			"that are lost count under forest land."},
		{"Methane and nitrous oxide", "gases", "These gases are not estimated."},
		{"Harvested wood products", "products", "Harvested wood products are not estimated."},
	}
	for _, t := range topics {
		if text := cmp.Or(c.statements(t.topic), t.otherwise); text != "" {
			c.Subsection(t.title)
			c.Paragraph(text)
		}
	}
}

func (c *chapter) writePoolMethods() {
	pools := c.from("pool_methods", "SELECT * FROM pool_methods ORDER BY pool")
	if pools == nil {
		c.Paragraph("The methods and tiers of the pools were not recorded with this calculation, which an earlier " +
			"version of the software made.")
		return
	}
	c.Paragraph(c.NextTable(), "gives the method of each carbon pool of forest land, and its tier in the sense of the",
		"2006 IPCC Guidelines.")
	t := document.NewTable("Methods and tiers by pool", "Pool", "Tier", "Method", "Notation key and reason")
	for _, r := range pools {
		key := blank
		if r.Text("notation") != "" {
			key = r.Text("notation") + ". " + cmp.Or(r.Text("reason"), "No reason has been given.")
		}
		tier := cmp.Or(strings.Replace(r.Text("tier"), "T", "Tier ", 1), blank)
		t.Add(render.Capital(glossary.Term(r.Text("pool"))), tier, r.Text("description"), key)
	}
	c.Table(t)
}

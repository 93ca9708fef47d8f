package catalog

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

var runsColumns = []Column{
	{
		Name:        "run_id",
		Type:        "VARCHAR",
		Description: "The run's id. It follows from the program, the config and the content of the tables.",
	},
	{Name: "name", Type: "VARCHAR", Description: "The name in its config."},
	{Name: "created", Type: "TIMESTAMP", Description: "When it was first computed, in UTC."},
	{Name: "published", Type: "TIMESTAMP", Description: "When it last became current, in UTC; NULL if it never did."},
	{
		Name:        "status",
		Type:        "VARCHAR",
		Description: "current, previous, earlier, or unpublished for a draft or a run that was held back.",
	},
	{Name: "is_current", Type: "BOOLEAN", Description: "Whether it is the current run."},
	{Name: "tags", Type: "VARCHAR[]", Description: "The tags that pin it."},
	{Name: "warnings", Type: "INTEGER", Description: "The number of its warnings."},
	{Name: "version", Type: "VARCHAR", Description: "The release of forestcarbon that computed it."},
	{Name: "build", Type: "VARCHAR", Description: "The identity of that program's code."},
	{Name: "config", Type: "VARCHAR", Description: "Its resolved config, as YAML."},
}

var publicationsColumns = []Column{
	{Name: "run_id", Type: "VARCHAR", Description: "The run that became current. gc may since have removed it."},
	{Name: "published_at", Type: "TIMESTAMP", Description: "When, in UTC."},
	{Name: "published_by", Type: "VARCHAR", Description: "The name given with --by, or else the user's login."},
	{Name: "note", Type: "VARCHAR", Description: "Why, as given with --note."},
	{
		Name:        "action",
		Type:        "VARCHAR",
		Description: "run, refresh, publish or restore; NULL if a release that did not record it made the change.",
	},
	{Name: "accepted", Type: "VARCHAR[]", Description: "The failed gates in spite of which it was published."},
	{Name: "sequence", Type: "INTEGER", Description: "Its number from 1, whatever the clock said."},
}

var settingsColumns = []Column{
	runID,
	{Name: "key", Type: "VARCHAR", Description: "A key of its resolved config, such as stages.soil.model."},
	{Name: "value", Type: "VARCHAR", Description: "The key's value, as --set takes it. A list is one value."},
	{Name: "number", Type: "DOUBLE", Description: "The value, if it is a number."},
}

// recordRelations lists the relations that describe the runs, and hold none of their figures.
func (snap *snapshot) recordRelations() []Relation {
	list := []Relation{
		{
			Name:        "runs",
			Description: "Every stored run.",
			Columns:     runsColumns,
			Key:         []string{runID.Name},
			Rows:        len(snap.runs),
			query:       snap.runsQuery,
		},
		{
			Name:        "run_settings",
			Description: "Each setting of every stored run, defaults included.",
			Columns:     settingsColumns,
			Key:         []string{runID.Name, "key"},
			Rows:        snap.countSettings(),
			query:       snap.settingsQuery,
		},
		{
			Name:        "publications",
			Description: "Every change of the current run.",
			Columns:     publicationsColumns,
			Key:         []string{"sequence"},
			Rows:        len(snap.log),
			query:       snap.publicationsQuery,
		},
	}
	for i := range list {
		list[i].Schema = "main"
	}
	return list
}

// countSettings counts those of a snapshot with every run. No other has parsed a config.
func (snap *snapshot) countSettings() (count int) {
	for _, run := range snap.runs {
		count += len(snap.settings[run.Config])
	}
	return count
}

func (snap *snapshot) settingsOf(config string) []store.Setting {
	if settings, known := snap.settings[config]; known {
		return settings
	}
	return store.SettingsOf(config)
}

// Rows go to DuckDB as one text, which it parses far sooner than a list of values. These are
// ASCII's separators of rows, of their fields, and of the items of a list.
const (
	rowSeparator   = "\x1e"
	fieldSeparator = "\x1f"
	itemSeparator  = "\x1d"
)

var withoutSeparators = strings.NewReplacer(rowSeparator, " ", fieldSeparator, " ", itemSeparator, " ", "\x00", " ")

// packed collects rows of texts.
type packed struct{ rows []string }

func (p *packed) add(fields ...string) { p.rows = append(p.rows, strings.Join(fields, fieldSeparator)) }

// from is a subquery that gives each row as a list, named f.
func (p *packed) from() string {
	const query = "(SELECT string_split(line, chr(31)) AS f FROM unnest(string_split(%s, chr(30))) AS lines(line) " +
		"WHERE line <> '')"
	return fmt.Sprintf(query, Literal(strings.Join(p.rows, rowSeparator)))
}

// free makes a user's text fit for a field.
func free(text string) string { return strings.ToValidUTF8(withoutSeparators.Replace(text), "\uFFFD") }

func items(texts []string) string {
	clean := make([]string, len(texts))
	for i, text := range texts {
		clean[i] = free(text)
	}
	return strings.Join(clean, itemSeparator)
}

// unpacked selects columns from the fields of packed rows. An empty field is NULL, or an empty list.
func unpacked(columns []Column) string {
	list := make([]string, len(columns))
	for i, c := range columns {
		format := "nullif(f[%d], '')::" + c.Type
		if c.Type == "VARCHAR[]" {
			format = "coalesce(string_split(nullif(f[%d], ''), chr(29)), []::VARCHAR[])"
		}
		list[i] = fmt.Sprintf(format, i+1) + " AS " + Identifier(c.Name)
	}
	return strings.Join(list, ", ")
}

// configs lists the distinct configs of the runs, and numbers them.
func (snap *snapshot) configs() (list []string, number map[string]string) {
	number = map[string]string{}
	for _, run := range snap.runs {
		if number[run.Config] == "" {
			list = append(list, run.Config)
			number[run.Config] = strconv.Itoa(len(list))
		}
	}
	return list, number
}

func (snap *snapshot) runsQuery() string {
	var runs, configs packed
	list, number := snap.configs()
	for _, config := range list {
		configs.add(number[config], free(config))
	}
	placeOf := store.Places(snap.log, snap.tags)
	for _, run := range snap.runs {
		place := placeOf(run.ID)
		runs.add( // in the order of runsColumns
			free(run.ID),
			free(run.Name),
			timestamp(run.Created),
			timestamp(place.Published),
			place.Status,
			strconv.FormatBool(place.Status == store.Current),
			items(place.Tags),
			strconv.Itoa(run.Warnings),
			free(run.Version),
			free(run.Build),
			number[run.Config],
		)
	}
	const query = `SELECT r.* REPLACE (coalesce(name, '') AS name, c.f[2] AS config)
FROM (SELECT %s FROM %s) AS r JOIN %s AS c ON r.config = c.f[1] ORDER BY created, run_id`
	return fmt.Sprintf(query, unpacked(runsColumns), runs.from(), configs.from())
}

// settingsQuery names each setting once, with the numbers of the configs that have it.
func (snap *snapshot) settingsQuery() string {
	var (
		runs, settings packed
		distinct       []store.Setting
	)
	list, number := snap.configs()
	having := map[store.Setting][]string{}
	for _, config := range list {
		n := number[config]
		for _, setting := range snap.settingsOf(config) {
			if having[setting] == nil {
				distinct = append(distinct, setting)
			}
			having[setting] = append(having[setting], n)
		}
	}
	for _, setting := range distinct {
		settings.add(free(setting.Key), free(setting.Value), strings.Join(having[setting], " "))
	}
	for _, run := range snap.runs {
		runs.add(free(run.ID), number[run.Config])
	}
	const query = `SELECT r.f[1] AS run_id, s.key, s.value, try_cast(s.value AS DOUBLE) AS number FROM %s AS r
JOIN (SELECT f[1] AS key, f[2] AS value, unnest(string_split(f[3], ' ')) AS config FROM %s) AS s ON r.f[2] = s.config`
	return fmt.Sprintf(query, runs.from(), settings.from())
}

func (snap *snapshot) publicationsQuery() string {
	var rows packed
	for back, p := range slices.Backward(snap.log) {
		rows.add(free(p.Run), timestamp(p.At), free(p.By), free(p.Note), free(p.Action), items(p.Accepted),
			strconv.Itoa(len(snap.log)-back))
	}
	return "SELECT " + unpacked(publicationsColumns) + " FROM " + rows.from()
}

func timestamp(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format("2006-01-02 15:04:05.000000")
}

package catalog

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// loadHistory adds every stored run to the snapshot, and notes those that should be there and cannot be read.
func (snap *snapshot) loadHistory() error {
	ids, err := snap.store.RunIDs()
	if err != nil {
		return err
	}
	snap.runs, snap.settings, err = snap.store.Outlines()
	if err != nil {
		return err
	}
	lost := map[string]bool{}
	for _, id := range slices.AppendSeq(ids, maps.Values(snap.tags)) {
		lost[id] = true
	}
	for _, p := range snap.log {
		lost[p.Run] = lost[p.Run] || !p.Removed
	}
	for _, run := range snap.runs {
		delete(lost, run.ID)
	}
	maps.DeleteFunc(lost, func(_ string, isLost bool) bool { return !isLost })
	snap.lost = slices.Sorted(maps.Keys(lost))
	snap.broken = len(snap.lost) > 0
	return nil
}

// withHistoryViews adds to a list of relations the views of one run, for every run.
func withHistoryViews(list []Relation) []Relation {
	has := func(name string) bool {
		return slices.ContainsFunc(list, func(r Relation) bool { return r.Schema == History && r.Name == name })
	}
	for _, v := range views(has, "") {
		lacks := func(name string) bool { return !has(name) }
		if !slices.Contains(v.also, "runs") && !has(v.name) && !slices.ContainsFunc(v.needs, lacks) {
			list = append(list, v.inHistory(has))
		}
	}
	return list
}

// inHistory runs the view's own query for each run, with the names of the tables standing for that run's rows.
func (v view) inHistory(has func(name string) bool) Relation {
	ofOne := v.relation()
	r := Relation{
		Schema:      History,
		Name:        v.name,
		Description: "For every stored run: " + v.description,
		Columns:     append([]Column{runID}, ofOne.Columns...),
		View:        true,
	}
	var tables, having []string
	for _, name := range ofOne.needs {
		if !has(name) {
			continue
		}
		all := History + "." + Identifier(name)
		r.needs = append(r.needs, History+"."+name)
		tables = append(tables, fmt.Sprintf(
			"%s AS NOT MATERIALIZED (SELECT * EXCLUDE (run_id) FROM %s WHERE run_id = each_run.run_id)",
			Identifier(name), all))
		if slices.Contains(v.needs, name) {
			having = append(having, "SELECT DISTINCT run_id FROM "+all)
		}
	}
	r.query = func() string {
		return fmt.Sprintf("SELECT each_run.run_id, of_run.* FROM (%s) AS each_run, LATERAL (WITH %s\n%s) AS of_run",
			strings.Join(having, " INTERSECT "), strings.Join(tables, ",\n"), ofOne.query())
	}
	return r
}

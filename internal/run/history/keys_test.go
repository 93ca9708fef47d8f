package history_test

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/settings"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// tree is a config as plain YAML values.
type tree = map[string]any

// names offers other values for the keys whose texts cannot be guessed.
var names = map[string][]any{
	"factors": {"finland_nfi10"}, "increment_factors": {"finland_nfi10"}, "drain_factors": {"finland_nfi10"},
	"borrow_shares": {"lehtonen2004"}, "zone": {"boreal"}, "encoding": {"utf-8"}, "separator": {","},
	"as":    {"north", "pine"},
	"model": {"muukkonen2006"},
}

// others returns values of a key that differ from the one it has, the likeliest
// to be accepted first. nil removes the key.
func others(f settings.Field, t reflect.Type, now any) []any {
	var values []any
	switch t.Kind() {
	case reflect.Pointer:
		if now != nil && t.Elem().Kind() == reflect.Struct {
			return []any{nil}
		}
		return others(f, t.Elem(), now)
	case reflect.Struct:
		section := tree{}
		for _, inner := range settings.Fields(t) {
			if inner.Tag.Get("required") == "true" {
				section[inner.Name] = others(inner, inner.Type, nil)[0]
			}
		}
		values = []any{section}
	case reflect.Slice:
		if list, _ := now.([]any); len(list) > 0 {
			return []any{list[:len(list)-1], list[1:]}
		}
		for _, item := range others(f, t.Elem(), nil) {
			values = append(values, []any{item})
		}
	case reflect.Bool:
		values = []any{now != true}
	case reflect.Int, reflect.Int64, reflect.Float64:
		low, _ := strconv.ParseFloat(f.Tag.Get("min"), 64)
		v, err := strconv.ParseFloat(fmt.Sprint(now), 64)
		switch {
		case low == 1000 && err != nil:
			values = []any{2002, 2020, 2030}
		case t.Kind() == reflect.Float64:
			values = []any{v * 0.97, v * 1.03, low + 0.1}
		default:
			values = []any{int(v) - 1, int(v) + 1, int(low) + 2}
		}
	default:
		for choice := range strings.FieldsSeq(f.Tag.Get("oneof")) {
			values = append(values, choice)
		}
		if values == nil {
			values = slices.Concat(names[f.Name], []any{fmt.Sprint(cmp.Or(now, "x"), renamed), nil})
		}
	}
	return slices.DeleteFunc(values, func(v any) bool { return reflect.DeepEqual(v, now) })
}

// eachKey visits every key that a config has or could have, but those of the
// sections and lists that it lacks.
func eachKey(t reflect.Type, section tree, prefix string, visit func(key string, f settings.Field, in tree)) {
	for _, f := range settings.Fields(t) {
		inner := f.Type
		for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice {
			inner = inner.Elem()
		}
		if f.Type.Kind() != reflect.Struct {
			visit(prefix+f.Name, f, section)
		} else if section[f.Name] == nil {
			section[f.Name] = tree{}
			defer delete(section, f.Name)
		}
		value := section[f.Name]
		if list, _ := value.([]any); len(list) > 0 {
			value = list[0]
		}
		if keys, ok := value.(tree); ok {
			eachKey(inner, keys, prefix+f.Name+".", visit)
		}
	}
}

const renamed = "-copy"

// copies lets a file be read under a second name.
type copies struct{ stage.Files }

func (c copies) Read(path string) ([]byte, error) {
	return c.Files.Read(strings.TrimSuffix(path, renamed))
}

// keyTrial changes each key in turn until the program has accepted a change of it.
type keyTrial struct {
	*testing.T
	store    *store.Store
	accepted map[string]bool
	tried    map[string]bool
}

// base is a config whose keys are changed.
type base struct {
	*project.Project
	plan *engine.Plan
	// run stores its results, and returns the id of its run.
	run func() string
}

var thorough = flag.Bool("thorough", false, "compute every example for each of its keys, which takes minutes")

// widerKeys also concern a stage before their own.
var widerKeys = []string{
	"stages.growing_stock.method", "stages.growing_stock.hold_increment", "stages.deforestation.in_drain",
	"stages.biomass.volume", // the reader holds a file's stated kind of volume against it
	"stages.biomass.derive", "stages.biomass.derive.base_year", "stages.biomass.derive.other_compartments",
	"stages.biomass.derive.increment",
	"stages.deforestation.parameters", // it decides which stage warns of the unused rows of a shared file
	// Only the allocation sees all regions, and so can warn of a misspelt one.
	"stages.organic_soil.residues", "stages.organic_soil.residues.start_litter",
	"stages.organic_soil.residues.start_litter.region",
}

// layoutKey matches the keys that every input has, which are tried for one.
var layoutKey = regexp.MustCompile(`^(inputs\.\w+|allocation\.\w+\.shares)\.`)

// from tries the keys of a config that skip does not list. It returns the
// configs in which a change added a section.
func (k keyTrial) from(p *project.Project, skip map[string]bool) (grown []*project.Project) {
	b := base{p, p.Plan(), sync.OnceValue(func() string {
		outcome, err := engine.Run(k.Context(), p.Plan(), k.store, engine.Options{})
		if err != nil { // a section was added that only running refuses
			return ""
		}
		return outcome.Manifest.ID
	})}
	var root tree
	storetest.Must(k, yaml.Unmarshal([]byte(textOf(k.T, p)), &root))
	eachKey(reflect.TypeFor[config.Config](), root, "", func(key string, f settings.Field, in tree) {
		id := key
		if f.Name != "path" {
			id = layoutKey.ReplaceAllString(key, "inputs.*.")
		}
		if skip[id] {
			return
		}
		k.tried[id] = true
		now, had := in[f.Name]
		for _, value := range others(f, f.Type, now) {
			in[f.Name] = value
			if value == nil {
				delete(in, f.Name)
			}
			if changed := k.try(b, key, root); changed != nil {
				k.accepted[id] = true
				if !had && (f.Section() != nil || f.Type.Kind() == reflect.Slice) {
					grown = append(grown, changed)
				}
				break
			}
		}
		in[f.Name] = now
		if !had {
			delete(in, f.Name)
		}
	})
	return grown
}

// try checks a changed config, and returns it if it is accepted. The starter is
// always computed, with and without the warehouse. The slower examples are, if
// no stage's identity shows the change: only then can a stale result be served
// for all of them.
func (k keyTrial) try(b base, key string, root tree) *project.Project {
	text, err := yaml.Marshal(root)
	storetest.Must(k, err)
	p, err := project.Parse("test", text, b.Files, config.Overrides{})
	storetest.Must(k, err)
	if len(p.Faults) > 0 || textOf(k.T, p) == textOf(k.T, b.Project) {
		return nil
	}
	plan := p.Plan()
	if len(plan.Faults) > 0 {
		return nil
	}
	path := strings.Split(key, ".")
	owner := -1
	touched := len(plan.Stages) != len(b.plan.Stages)
	if len(path) > 2 && (path[0] == "stages" || path[0] == "inputs") && !slices.Contains(widerKeys, key) {
		owner = slices.IndexFunc(plan.Stages, func(s *stage.Stage) bool { return s.Name == path[1] })
	}
	for i, s := range plan.Stages {
		if old := slices.IndexFunc(b.plan.Stages,
			func(old *stage.Stage) bool { return old.Name == s.Name }); old >= 0 &&
			!sameDefinition(s, b.plan.Stages[old]) {
			touched = true
			if i < owner || slices.Contains([]string{"name", "land", "warehouse", "refresh"}, path[0]) {
				k.Errorf("%s reruns the stage %s", key, s.Name)
			}
		}
	}
	if touched && b.Config.Name != "starter" && !*thorough {
		return p
	}
	if b.run() == "" {
		return nil
	}
	k.Run(key, func(t *testing.T) {
		if _, computed, err := rerun(t, k.store, p); err != nil {
			p = nil
		} else if !touched && computed != nil && path[0] != "storage" { // which is the engine's part of an identity
			t.Errorf("it concerns no stage, and reran %v", computed)
		}
	})
	return p
}

func sameDefinition(a, b *stage.Stage) bool {
	bare := func(s stage.Stage) string {
		s.Bind = nil
		s.Check = nil
		coefficients, _ := json.Marshal(s.Coefficients) // as the engine identifies them, without their pointers
		s.Coefficients = nil
		return fmt.Sprint(s, string(coefficients))
	}
	return bare(*a) == bare(*b)
}

// TestEachKeyRerunsWhatItMustAndNothingBeforeItsStage finds the keys by
// reflection and their sections in the examples, so it covers new ones unasked.
func TestEachKeyRerunsWhatItMustAndNothingBeforeItsStage(t *testing.T) {
	k := keyTrial{t, storetest.Lock(t, t.TempDir()), map[string]bool{}, map[string]bool{}}
	var grown []*project.Project
	for _, p := range quickExamples(t) {
		p.Files = copies{p.Files}
		grown = append(grown, k.from(p, k.accepted)...)
	}
	for i := 0; i < len(grown); i++ {
		grown = append(grown, k.from(grown[i], k.tried)...)
	}
	refused := slices.DeleteFunc(slices.Sorted(maps.Keys(k.tried)), func(id string) bool { return k.accepted[id] })
	t.Logf("%d keys were changed. Every change that was tried was refused of %v", len(k.accepted), refused)
	if len(refused) > len(k.accepted)/2 {
		t.Error("too few changes were accepted for this test to tell")
	}
}

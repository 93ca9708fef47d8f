package factorset

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
)

// role is what a row gives. The rows of one role compete for a stratum whatever
// their formulas, and the most specific wins.
func (e *entry) role() string {
	if e.form == volumeRatio {
		return e.rows[0].Parameter
	}
	name := strings.TrimSpace(e.compartment.String() + " " + e.part)
	if e.form == carbonFraction {
		return "carbon fraction of " + name
	}
	return "factor for " + name
}

// role is the rows of a set that give the same thing.
type role struct {
	entries []*entry
	matcher *coefficient.Matcher // over stand-ins whose Value is an index into entries
}

// rolesOf groups entries, in order of first appearance.
func rolesOf(entries []*entry) []*role {
	var roles []*role
	named := map[string]*role{}
	for _, e := range entries {
		name := e.role()
		if named[name] == nil {
			named[name] = &role{}
			roles = append(roles, named[name])
		}
		named[name].entries = append(named[name].entries, e)
	}
	for _, r := range roles {
		name := r.entries[0].role()
		standIns := make(coefficient.Rows, len(r.entries))
		for i, e := range r.entries {
			standIns[i] = *e.rows[0]
			standIns[i].Parameter = name
			standIns[i].Value = float64(i)
		}
		r.matcher = standIns.Matcher("", name)
	}
	return roles
}

// find returns the rows that apply to the subject: several if they are dated or
// tabulated, and none if the role has nothing for it.
func (r *role) find(s coefficient.Subject) ([]*entry, error) {
	standIns, err := r.matcher.Variants(s.With("compartment", r.entries[0].compartment.String()))
	found := make([]*entry, len(standIns))
	for i, standIn := range standIns {
		found[i] = r.entries[int(standIn.Value)]
	}
	return found, err
}

// missing returns the fault for a subject that the role has no row for.
func (r *role) missing(s coefficient.Subject) error {
	first := r.entries[0].rows[0]
	for _, e := range r.entries {
		for name := range e.rows[0].Where {
			if name != "compartment" && s.Is[name] == "" && s.Like[name] == "" {
				return unknownAttribute(e.rows[0], name, r.matcher.Offered(name))
			}
		}
	}
	f := r.matcher.Missing(s)
	if f.Column == "use" || f.Column == "" {
		f = fault.Newf("%s has no %s for %s", first.Set, r.entries[0].role(), describe(s)).WithHint("add a row for it")
	}
	if load.IsFile(first.File) {
		f.File = first.File
	}
	return f
}

func unknownAttribute(row *coefficient.Row, name string, offered []string) error {
	if name == "zone" {
		return fault.Fault{
			Column:  "stages.biomass.zone",
			Problem: row.Set + " depends on the climate zone, which is not given",
			Hint:    "set it to one of " + fault.Names(offered) + ", or give the regions input a column zone",
		}
	}
	hint := "give the regions input such a column, or remove it; remarks go in note"
	if best, ok := fault.Nearest(name, slices.Concat(stratumColumns, ownColumns())); ok {
		hint = fmt.Sprintf("did you mean %q?", best)
	}
	return fault.Fault{
		File:    row.File,
		Line:    row.Line,
		Column:  name,
		Problem: "neither a column of a factor file nor an attribute of the strata",
		Hint:    hint,
	}
}

func describe(s coefficient.Subject) string {
	shown := coefficient.Where{}
	for _, name := range []string{"zone", "soil_type", "species", "use"} {
		if s.Is[name] != "" {
			shown[name] = s.Is[name]
		}
	}
	return shown.String()
}

// pick is the rows of one role that apply to a subject.
type pick struct {
	set     string
	entries []*entry
}

func (p pick) first() *entry { return p.entries[0] }

// picks matches a set's roles. A role with no row for the subject is a fault,
// unless another row covers that part of the tree, as total covers foliage.
func picks(set string, roles []*role, s coefficient.Subject) ([]pick, error) {
	var found []pick
	var unmatched []*role
	for _, r := range roles {
		entries, err := r.find(s)
		switch {
		case err != nil:
			return nil, err
		case len(entries) == 0:
			unmatched = append(unmatched, r)
		default:
			found = append(found, pick{set, entries})
		}
	}
	found = withoutBorrowed(found, s)
	for _, r := range unmatched {
		wanted := r.entries[0]
		coversIt := func(p pick) bool {
			e := p.first()
			sameKind := (e.form == carbonFraction) == (wanted.form == carbonFraction)
			needsIt := e.form == massRatio && e.of == wanted.compartment
			return sameKind && e.compartment.overlaps(wanted.compartment) && !needsIt
		}
		if !slices.ContainsFunc(found, coversIt) {
			return nil, r.missing(s)
		}
	}
	return found, nil
}

// withoutBorrowed drops the rows that a species gets by treat_as for parts of the
// tree that a factor under its own name covers, as its stem covers stem_wood.
func withoutBorrowed(found []pick, s coefficient.Subject) []pick {
	own := s.Is["species"]
	like := s.Like["species"]
	if like == "" || like == own {
		return found
	}
	named := func(p pick, species string) bool {
		e := p.first()
		return e.rows[0].Where["species"] == species && e.form != carbonFraction && e.form != volumeRatio &&
			!e.expands()
	}
	return slices.DeleteFunc(slices.Clone(found), func(p pick) bool {
		return named(p, like) && slices.ContainsFunc(found, func(other pick) bool {
			part := p.first().compartment
			whole := other.first().compartment
			return named(other, own) && part != whole && part.within(whole)
		})
	})
}

// fault returns a fault of a row.
func (e *entry) fault(hint, format string, args ...any) error {
	return fault.Fault{File: e.rows[0].File, Line: e.rows[0].Line, Problem: fmt.Sprintf(format, args...), Hint: hint}
}

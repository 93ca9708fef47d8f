// Package flowtables runs the area-flow model on a folder of tables, with the volume
// fixed by the state. docs/methods/area-flow.md describes the tables.
package flowtables

import (
	"fmt"
	"io/fs"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/models/areaflow"
)

// Options are the command's flags that bear on reading.
type Options struct {
	// Decimal is the decimal mark, point or comma, for files that leave it open.
	Decimal string
	// Borrow is the part of a stratum's name, from 1, across which plots are
	// borrowed, or "none". If it is empty, that is the second of three parts.
	Borrow string
}

func (o Options) check() error {
	if o.Borrow != "" && o.Borrow != "none" && o.borrowedPart() < 1 {
		return fault.Newf("--borrow is none, or the number of a part of the strata's names, not %q", o.Borrow)
	}
	return nil
}

// borrowedPart returns Borrow as a number, or 0 if it is none.
func (o Options) borrowedPart() int {
	part, _ := strconv.Atoi(o.Borrow)
	return part
}

// Projection is a forest with its activities and demands, read and checked.
type Projection struct {
	// Notes say what was skipped or assumed. Write adds a warning for each shortfall.
	Notes []manifest.Finding

	states []state
	// activities[0] is growing.
	activities []*activity
	// demands holds those of each step in their order. It is nil without a table of demands.
	demands    map[int][]demand
	demandFile string
	// hasVolumes and hasDrains tell whether the tables give them.
	hasVolumes, hasDrains bool
}

// Load reads the tables of a folder, which messages call by the given name. The
// error lists every fault that does not follow from another.
func Load(folder fs.FS, name string, options Options) (*Projection, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	l := &loader{folder: folder, folderName: name, options: options}
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, fault.Unreadable(name, err).
			WithHint("give the folder that holds states.csv, activities.csv and transitions.csv")
	}
	l.entries = entries

	// Each pass relies on what those before it have accepted.
	passes := [][]func(){
		{l.readStates},
		{l.readActivities},
		{l.readDemands, l.readTransitions},
		{l.readPlots},
		{l.checkShares, l.checkTransitions},
	}
	for _, pass := range passes {
		for _, part := range pass {
			part()
		}
		if l.faults != nil {
			return nil, l.faults.Err()
		}
	}
	return &l.Projection, nil
}

// loader builds a projection, and gathers the faults of its tables.
type loader struct {
	Projection
	folder     fs.FS
	folderName string
	entries    []fs.DirEntry
	options    Options
	faults     fault.List

	// stateNamed and activityNamed give places in states and activities.
	stateNamed, activityNamed map[string]int
	// The names of the files, for messages.
	statesFile, activitiesFile, transitionsFile string
}

func (p *Projection) addFinding(severity, format string, args ...any) {
	p.Notes = append(p.Notes, manifest.Finding{Severity: severity, Message: fmt.Sprintf(format, args...)})
}

// forest binds the model to the tables, at step 0.
func (p *Projection) forest() *areaflow.Forest {
	activities := make([]areaflow.Activity, len(p.activities))
	for k, a := range p.activities {
		activities[k] = areaflow.Activity{
			Share:       a.share,
			OnDemand:    p.demands != nil,
			Drain:       a.drain,
			Transitions: areaflow.NewTransitions(len(p.states), a.moves),
		}
	}
	ages := make([]int, len(p.states))
	for i, s := range p.states {
		ages[i] = s.age
	}
	forest := areaflow.New(ages, activities, nil)
	for i, s := range p.states {
		forest.Area[i] = s.area
		forest.Volume[i] = s.volume
	}
	return forest
}

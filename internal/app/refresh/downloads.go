package refresh

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/app/recalc"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/input/fetch"
	"github.com/forestcarbon/forestcarbon/internal/input/source"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// downloads gives a project, beside its local files, what addresses, queries and commands give.
type downloads struct {
	local stage.Files
	// sources lists, in the config's order, those that share each download.
	sources [][]source.Source
	data    map[string][]byte
	// ended marks the replies that ended a line, which a kept one in their place may not.
	ended map[string]bool
}

func (d *downloads) Read(path string) ([]byte, error) {
	if data, ok := d.data[path]; ok {
		return data, nil
	}
	return d.local.Read(path)
}

func (d *downloads) Open(path string) (io.ReadCloser, error) { return stage.Open(d.local, path) }

// List lists a local folder.
func (d *downloads) List(dir string) ([]string, error) { return stage.List(d.local, dir) }

// remoteOf lists a project's remote inputs. One that is at fault is left to the plan. The project of
// a stored run has none: whoever can write to a warehouse must not get to run a command by that.
func remoteOf(p *project.Project) *downloads {
	d := &downloads{local: p.Files, data: map[string][]byte{}, ended: map[string]bool{}}
	if _, stored := p.Files.(history.Files); stored {
		return d
	}
	for _, src := range source.All(p.Config) {
		if src.Kind() == "path" || src.Check() != nil {
			continue
		}
		i := slices.IndexFunc(d.sources, func(sharing []source.Source) bool { return sharing[0].Name() == src.Name() })
		if i < 0 {
			i = len(d.sources)
			d.sources = append(d.sources, nil)
		}
		d.sources[i] = append(d.sources[i], src)
	}
	return d
}

// Supply gives a project the downloads that the warehouse's current run has, so that a run repeats
// without the network, and fetches those that it lacks. Queries and commands are run anew, unless
// one of the projects that were supplied before has their result.
func Supply(ctx context.Context, p *project.Project, warehouse string, before ...*project.Project) error {
	d := remoteOf(p)
	if len(d.sources) == 0 {
		return nil
	}
	copies := openCopies(warehouse, 0)
	for _, sharing := range d.sources {
		if sharing[0].IsLive() {
			continue
		}
		if kept := copies.of(sharing[0].Name()); len(kept) > 0 {
			d.data[sharing[0].Name()] = kept[0]
		}
	}
	for _, other := range before {
		if supplied, ok := other.Files.(*downloads); ok {
			maps.Copy(d.data, supplied.data)
		}
	}
	if err := d.fetch(ctx, p, slog.New(slog.DiscardHandler)); err != nil {
		return err
	}
	d.preferKept(copies)
	return nil
}

// fetch downloads what is not there yet, and hands it all to the project.
func (d *downloads) fetch(ctx context.Context, p *project.Project, log *slog.Logger) error {
	faults := slices.Clone(p.Faults)
	client := fetch.NewClient(settingsOf(p), log)
	client.Dir = p.Dir
	for _, sharing := range d.sources {
		src := sharing[0]
		_, there := d.data[src.Name()]
		if there || len(p.Faults) > 0 {
			continue
		}
		data, err := client.Fetch(ctx, src)
		if err != nil && fault.Of(err) == nil {
			return errors.Join(faults.Err(), fmt.Errorf("%s (%s): %w", src.Key, cmp.Or(src.Address(), src.Name()), err))
		}
		for _, f := range fault.Of(err) {
			faults.Add(faultAt(p.Config, keyAtFault(src, f), f))
		}
		d.data[src.Name()] = data
	}
	if len(d.sources) == 0 {
		return nil // the plan reports the config's faults, with those of the inputs
	}
	p.Files = d
	return faults.Err()
}

// keyAtFault returns the config key to which a fault of fetching a source points.
func keyAtFault(src source.Source, f fault.Fault) string {
	if !src.IsLive() {
		return src.Key
	}
	return src.Key + "." + cmp.Or(f.Column, src.Kind())
}

// preferKept puts a stored reply in place of a fresh one that has the same
// figures, so that a new time stamp makes no new run.
func (d *downloads) preferKept(c copies) {
	for _, sharing := range d.sources {
		name := sharing[0].Name()
		fresh := d.data[name]
		d.ended[name] = endsLine(fresh)
		for _, kept := range c.of(name) {
			differs := func(s source.Source) bool { return !s.SameFigures(fresh, kept) }
			if bytes.Equal(fresh, kept) || !slices.ContainsFunc(sharing, differs) {
				d.data[name] = kept
				break
			}
		}
	}
}

// revisions compares the fresh replies with the kept ones, for a refresh that has
// no run to compare. A reply that cannot be read has faults that say more.
func (d *downloads) revisions(c copies) (revisions []recalc.Revision) {
	for _, src := range slices.Concat(d.sources...) {
		for _, kept := range c.of(src.Name()) {
			before := src.Rows(kept)
			after := src.Rows(d.data[src.Name()])
			if before != nil && after != nil {
				revisions = append(revisions, recalc.RevisionsOf(src.Name(), before, after)...)
			}
		}
	}
	return revisions
}

// refused says where the warehouse has the replies that the current run lacks,
// since the faults of a failed run name their lines.
func (d *downloads) refused(plan *engine.Plan, c copies) (places []string) {
	for _, file := range plan.Files() {
		_, remote := d.data[file.Path]
		known := slices.ContainsFunc(c.runs, func(run manifest.Run) bool { return slices.Contains(run.Files, file) })
		if remote && !known && c.store != nil && c.store.HasFile(file) {
			places = append(places, file.Path+" as "+c.store.FilePath(file))
		}
	}
	return places
}

// copies is the runs whose replies may be used again, the current one first.
type copies struct {
	store *store.Store
	runs  []manifest.Run
}

// openCopies takes the current run and so many of the latest, which may have
// been held back. What cannot be read is passed over: it is only fetched again,
// and the run that follows reports a damaged warehouse.
func openCopies(warehouse string, latest int) copies {
	s, err := store.Open(warehouse)
	if err != nil {
		return copies{}
	}
	c := copies{store: s}
	if current, err := s.Resolve(store.Current); err == nil {
		c.runs = append(c.runs, current)
	}
	if latest > 0 {
		c.runs = append(c.runs, s.Recent(latest)...)
	}
	return c
}

// of returns the distinct stored files of a name.
func (c copies) of(name string) [][]byte {
	var kept [][]byte
	for _, run := range c.runs {
		data, err := history.Files{Store: c.store, Kept: run.Files}.Read(name)
		if err == nil && !slices.ContainsFunc(kept, func(other []byte) bool { return bytes.Equal(other, data) }) {
			kept = append(kept, data)
		}
	}
	return kept
}

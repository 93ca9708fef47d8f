package fetch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"regexp"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
)

// choice is the codes asked for in one variable; nil asks for all, unlisted.
type choice struct {
	variable string
	codes    []string
}

// query names every variable, since a server may sum over one that is left out.
type query []choice

func (q query) cells() float64 {
	n := 1.0
	for _, c := range q {
		n *= float64(max(1, len(c.codes)))
	}
	return n
}

// cut splits off a first part of at most so many cells, or of one cell.
func (q query) cut(limit int) (first query, rest []query) {
	for first = q; first.cells() > float64(max(1, limit)); {
		longest := 0
		for i, c := range first {
			if len(c.codes) > len(first[longest].codes) {
				longest = i
			}
		}
		codes := first[longest].codes
		n := max(1, int(math.Floor(float64(limit)*float64(len(codes))/first.cells())))
		other := slices.Clone(first)
		first = slices.Clone(first)
		first[longest].codes = codes[:n]
		other[longest].codes = codes[n:]
		rest = slices.Insert(rest, 0, other)
	}
	return first, rest
}

// maxRequests bounds the requests for one table.
const maxRequests = 1000

// table fetches the selected part of a PxWeb table, in as many requests as the
// server's limit on cells calls for.
func (d *download) table(ctx context.Context) ([]byte, error) {
	address, saved, err := splitSavedAddress(d.address)
	if err != nil {
		return nil, err
	}
	a, err := apiOf(address)
	if err != nil {
		return nil, err
	}
	if err := d.learnLimits(ctx, a.limits); err != nil {
		return nil, err
	}
	var variables []read.Variable
	metadata, err := d.send(ctx, call{what: "metadata", address: a.metadata, check: func(data []byte) (err error) {
		variables, err = a.variables(data)
		return err
	}})
	if err != nil {
		return nil, err
	}
	savedEntries, err := saved.entries(variables)
	if err != nil {
		return nil, err
	}
	whole, err := selection(variables, slices.Concat(savedEntries, d.source.Select))
	if err != nil {
		return nil, err
	}
	var (
		replies [][]byte
		updated string
	)
	for pending := []query{whole}; len(pending) > 0; {
		if len(replies) > maxRequests || whole.cells() > maxRequests*float64(d.limits.cells) {
			return nil, fault.Newf("the query has %.0f cells, and the server gives %d at a time",
				whole.cells(), d.limits.cells).WithHint("narrow it with select")
		}
		part, rest := pending[0].cut(d.limits.cells)
		data, got, err := d.part(ctx, a, part)
		if err != nil {
			err = d.lowerLimit(ctx, a, part, err)
			if err != nil {
				return nil, err
			}
			continue
		}
		switch {
		case len(savedEntries) > 0 && part.listed() && got.cells > part.cells():
			return nil, fault.Newf("the server gave more than the valueCodes of the address select").
				WithHint("move them to select, which is also applied to the reply")
		case len(replies) > 0 && got.updated != updated:
			return nil, fmt.Errorf("%w: the table was updated between two parts of the query", ErrDown)
		}
		replies = append(replies, data)
		updated = got.updated
		pending = append(rest, pending[1:]...)
		// a mirror that gives all, whatever is asked
		if len(replies) == 1 && got.cells >= whole.cells() && whole.listed() {
			break
		}
	}
	return read.Bundle(metadata, replies)
}

// listed reports whether the number of cells is known.
func (q query) listed() bool {
	return !slices.ContainsFunc(q, func(c choice) bool { return c.codes == nil })
}

// replyInfo is what a reply says of itself.
type replyInfo struct {
	cells   float64
	updated string
}

// part makes one query, and takes only a reply that has all its cells.
func (d *download) part(ctx context.Context, a api, q query) (data []byte, got replyInfo, err error) {
	body, err := a.encode(q)
	if err != nil {
		return nil, got, err
	}
	data, err = d.send(ctx, call{what: "data", address: a.data, body: body, check: func(data []byte) error {
		if err := checkFile(data); err != nil {
			return err
		}
		sheet, err := read.Open(read.File{Name: "the reply", Data: data}, config.Input{Encoding: d.source.Encoding})
		if faults := fault.Of(err); faults != nil {
			return fmt.Errorf("the reply is not a whole table: %s", faults[0].Problem)
		}
		got = replyInfo{cells: 1, updated: sheet.Fact("updated")}
		for _, v := range sheet.Variables {
			got.cells *= float64(len(v.Categories))
		}
		if sheet.Variables == nil || got.cells < q.cells() {
			return fmt.Errorf("the reply does not have the %.0f cells that were asked for", q.cells())
		}
		return nil
	}})
	return data, got, err
}

// tooLarge matches the words with which a server refuses a query for its size.
var tooLarge = regexp.MustCompile(`(?i)too many (values|cells)|too (large|big)`)

// lowerLimit halves the limit on cells if a query failed for its size, and else returns why it failed.
// Version 1 gives a bare 403 both for the size and for a client that it shuts out, so a query for one cell
// tells the two apart.
func (d *download) lowerLimit(ctx context.Context, a api, q query, failure error) error {
	r, refused := errors.AsType[*refusal](failure)
	switch {
	case !refused || q.cells() <= 1:
		return failure
	case r.status == http.StatusRequestEntityTooLarge || tooLarge.MatchString(r.words):
	case r.status == http.StatusForbidden:
		oneCell, _ := q.cut(1)
		if _, _, err := d.part(ctx, a, oneCell); err != nil {
			return err
		}
	default:
		return failure
	}
	d.limits.cells = int(math.Ceil(q.cells() / 2))
	return nil
}

// selection turns select into a query. It names what the table does not have,
// since the server's refusal would not.
func selection(variables []read.Variable, entries []config.Select) (query, error) {
	q := make(query, len(variables))
	var names []string
	for i, v := range variables {
		q[i].variable = v.Code
		names = append(names, v.Code)
		for _, c := range v.Categories {
			q[i].codes = append(q[i].codes, c.Code)
		}
	}
	var faults fault.List
	for _, e := range entries {
		i := slices.IndexFunc(variables, func(v read.Variable) bool { return v.Called(e.Column) })
		ofCells := e.Column == "value" || e.Column == "mark"
		switch {
		case i < 0 && ofCells, i >= 0 && len(e.Values) == 0:
			continue // the reader sees to it
		case i < 0:
			faults.Add(fault.Newf("the table has no variable %q", e.Column).WithHint("it has %s", fault.Names(names)))
			continue
		case variables[i].Categories == nil:
			q[i].codes = e.Values
			continue
		}
		v := &variables[i]
		wanted := map[string]bool{}
		for _, value := range e.Values {
			if at := v.Find(value); at >= 0 {
				wanted[v.Categories[at].Code] = true
			} else {
				faults.Add(fault.Newf("the variable %s has no value %q", v.Code, value).
					WithHint("it has %s", v.OnOffer()))
			}
		}
		q[i].codes = slices.DeleteFunc(q[i].codes, func(code string) bool { return !wanted[code] })
		if len(q[i].codes) == 0 && len(faults) == 0 {
			faults.Add(fault.Newf("select leaves no value of %s", v.Code).WithHint("keep one entry for it"))
		}
	}
	return q, faults.Err()
}

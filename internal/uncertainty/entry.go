package uncertainty

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
)

// entry is an item of uncertainty.errors while it is turned into terms.
type entry struct {
	config.Error
	*declaration
}

// declare turns an item of uncertainty.errors into a declaration.
func (b *builder) declare(key string, e config.Error) (*declaration, error) {
	n := &entry{Error: e, declaration: &declaration{
		entry:      key,
		declaredIn: key,
		appliesTo:  strings.Join(e.Where, ", "),
		source:     e.Source,
		status:     cmp.Or(e.Status, coefficient.User),
	}}
	var variables []*variable
	var err error
	if e.Sample != "" {
		variables, err = b.drawFromSample(n)
	} else {
		variables, err = b.drawChosen(n)
	}
	if err != nil {
		return nil, err
	}
	n.group = cmp.Or(e.Group, variables[0].group())
	return n.declaration, nil
}

// drawChosen gives the entry's error to the variables that it names, and returns them.
func (b *builder) drawChosen(n *entry) ([]*variable, error) {
	variables, err := b.choose(n.Error)
	if err != nil {
		return nil, err
	}
	if n.Covariance != nil {
		return variables, n.drawJointly(variables)
	}
	return variables, n.drawEach(variables)
}

// drawEach gives each variable its own distribution.
func (n *entry) drawEach(variables []*variable) error {
	if err := n.settleSharing(variables); err != nil {
		return err
	}
	if sizesOf(n.Error) == nil {
		return n.reshape(variables)
	}
	shape := montecarlo.Shape(n.Distribution)
	for _, v := range variables {
		var err error
		switch {
		case n.RelativeSD != nil:
			err = n.add(v, shape, *n.RelativeSD*math.Abs(v.value), true, n.loads(v))
		case n.SD != nil:
			err = n.add(v, shape, *n.SD, false, n.loads(v))
		default:
			span := montecarlo.Limits{Low: *n.Low, High: *n.High}
			marginal, problem := montecarlo.NewSpan(shape, v.value, span, v.limits)
			err = n.addTerm(term{variable: v, loads: n.loads(v), marginal: marginal}, problem)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// reshape gives the errors that the variables' files declare the entry's
// distribution and correlation.
func (n *entry) reshape(variables []*variable) error {
	variables = filter(variables, func(v *variable) bool { return v.fileSD > 0 })
	if len(variables) == 0 {
		return absent{
			fault.Newf("does not say how large the error is, nor does the file of these figures").
				WithHint("add relative_sd, sd, low and high, covariance or sample"),
		}
	}
	for _, v := range variables {
		if v.reshaped {
			return fault.Newf("an earlier entry also reshapes the error that the file gives %s", v).
				WithHint("merge the two entries")
		}
		if r := v.coefficient; r != nil && r.ErrorGroup != "" && len(v.twins) == 1 {
			return fault.Newf("the file gives %s a joint error with another parameter, which this would undo", v).
				WithHint("give this entry an error of its own, which adds to the file's")
		}
		v.reshaped = true
		shape := cmp.Or(montecarlo.Shape(n.Distribution), v.fileShape)
		if err := n.add(v, shape, v.fileSD, false, n.loads(v)); err != nil {
			return err
		}
	}
	return nil
}

// settleSharing checks shared_across, and describes the dependence.
func (n *entry) settleSharing(variables []*variable) error {
	if n.Correlation != nil && len(n.SharedAcross) == 0 {
		n.SharedAcross = []string{"all"}
	}
	known := append(keyColumns(variables), "all")
	for _, name := range n.SharedAcross {
		if !slices.Contains(known, name) {
			return fault.Newf("shared_across names %q, which does not tell these rows apart", name).
				WithHint("%s", fault.Suggest(name, known))
		}
	}
	n.sharedAcross = n.SharedAcross
	switch across := strings.Join(n.SharedAcross, ", "); {
	case across == "":
		n.dependence = eachRow
	case n.Correlation == nil || *n.Correlation == 1:
		n.dependence = "shared across " + across
	default:
		n.dependence = fmt.Sprintf("correlation %g across %s", *n.Correlation, across)
	}
	return nil
}

// keyColumns lists what can tell the variables' rows apart.
func keyColumns(variables []*variable) []string {
	if variables[0].coefficient == nil {
		return slices.Clone(table.SchemaOf(variables[0].place).Key)
	}
	names := slices.Concat(attributesOf(variables), stage.StratumColumns[:], []string{"compartment", "variant"})
	if slices.ContainsFunc(dateColumns, func(name string) bool { return slices.Contains(names, name) }) {
		names = append(names, "year")
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "status" })
}

const eachRow = "independent by row"

// loads combines the deviate that a variable shares with the one of its own row.
func (n *entry) loads(v *variable) []loading {
	names := strings.Join(slices.Concat(n.Column, n.Coefficient), ", ")
	label := func(across ...string) string {
		return cmp.Or(names, n.Input) + v.conditions(across...) + " by " + n.entry
	}
	own := loading{key: n.entry + " " + v.key(), label: label(), weight: 1}
	if len(n.SharedAcross) == 0 {
		return []loading{own}
	}
	shared := loading{key: n.entry + " shared " + v.key(n.SharedAcross...), label: label(n.SharedAcross...), weight: 1}
	if n.Correlation == nil || *n.Correlation == 1 {
		return []loading{shared}
	}
	shared.weight = math.Sqrt(*n.Correlation)
	own.weight = math.Sqrt(1 - *n.Correlation)
	return []loading{shared, own}
}

// drawJointly gives the variables the entry's covariance.
func (n *entry) drawJointly(variables []*variable) error {
	sd, root, err := covarianceRoot(n.Covariance)
	if err != nil {
		return err
	}
	var names []string
	for _, v := range variables {
		names = append(names, v.String())
	}
	order := slices.Compact(slices.Clone(names)) // twins are one variable
	if len(order) != len(sd) {
		return fault.Newf("the covariance is of %d figures, but the entry is about %d: %s",
			len(sd), len(order), fault.Names(order)).
			WithHint("narrow it with where, or give a row and a column for each, in that order")
	}
	n.dependence = "covariance"
	for k, v := range variables {
		i := slices.Index(order, names[k])
		loads := jointLoads(root, i, n.entry, "covariance of "+n.entry)
		if err := n.add(v, montecarlo.Shape(n.Distribution), sd[i], false, loads); err != nil {
			return err
		}
	}
	return nil
}

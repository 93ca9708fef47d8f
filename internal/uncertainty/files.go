package uncertainty

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
)

func hasFileError(v *variable) bool { return v.fileSD > 0 && !v.reshaped }

// declareInput takes the errors that an input's own rows give. The variables of a
// row move together, and rows are independent.
func (b *builder) declareInput(name string) {
	if t := b.chain.Tables[name].Rows(); !t.Has(relativeSD) || !t.Filled(relativeSD) {
		return
	}
	d := &declaration{group: name, dependence: eachRow, status: coefficient.Derived}
	for _, v := range filter(b.input(name), hasFileError) {
		d.declaredIn = name
		if v.is["file"] != "" { // else a stage has computed the table
			d.declaredIn = v.is["file"]
			d.status = coefficient.User
		}
		own := loading{key: "file " + name + " " + v.key(), label: name + v.conditions(), weight: 1}
		b.collectAt(v, d.add(v, v.fileShape, v.fileSD, true, []loading{own}))
	}
	b.keep(d)
}

// declareCoefficients takes the errors that the coefficients' own sets give.
func (b *builder) declareCoefficients() {
	type name struct{ stage, set, part string }
	declarations := map[name]*declaration{}
	joint := map[name][]*variable{}
	variables := filter(b.coefficients, hasFileError)
	jointName := func(v *variable) name { return name{v.place, v.coefficient.ErrorsFrom(), v.coefficient.ErrorGroup} }
	for _, v := range variables {
		joint[jointName(v)] = append(joint[jointName(v)], v)
	}

	var order []*declaration
	for _, v := range variables {
		r := v.coefficient
		status := cmp.Or(r.ErrorStatus, r.Status)
		key := name{v.place, r.ErrorsFrom(), v.group() + status}
		source := r.Source
		if r.Covariance != nil {
			key.part += r.ErrorGroup
			source = r.Covariance.Source
		}
		d := declarations[key]
		if d == nil {
			d = &declaration{group: v.group(), declaredIn: key.set, dependence: eachRow, source: source, status: status}
			declarations[key] = d
			order = append(order, d)
		}
		members := joint[jointName(v)]
		if r.ErrorGroup == "" || len(v.twins) > 1 {
			members = []*variable{v}
		}
		if r.Covariance != nil {
			d.dependence = "covariance"
		} else if len(members) > 1 {
			d.dependence = eachRow + "; a row's parameters are correlated"
		}
		b.collectAt(v, d.addMember(v, members))
	}
	for _, d := range order {
		b.keep(d)
	}
}

// addMember adds the error of one of the parameters that are correlated.
func (d *declaration) addMember(v *variable, members []*variable) error {
	key := "file " + members[0].name + " " + members[0].key()
	label := strings.Join(distinct(members, nameOf), ", ")
	if v.coefficient.Covariance == nil { // the members of a matrix differ in their conditions
		label += v.conditions()
	}
	one := []loading{{key: key, label: label, weight: 1}}
	switch {
	case len(members) == 1 && v.name == "ln_a" && v.fileShape == "": // the logarithm of a curve's scale
		return d.addTerm(term{variable: v, loads: one, marginal: montecarlo.NewLogarithm(v.value, v.fileSD)}, nil)
	case len(members) == 1:
		return d.add(v, v.fileShape, v.fileSD, false, one)
	case isOneScale(members):
		return d.add(v, v.fileShape, v.fileSD, true, one)
	}
	correlations := make([][]float64, len(members))
	for i, member := range members {
		for _, other := range members {
			correlations[i] = append(correlations[i], member.coefficient.CorrelationWith(other.coefficient))
		}
	}
	_, root, err := covarianceRoot(correlations)
	if err != nil {
		return err
	}
	return d.add(v, v.fileShape, v.fileSD, false, jointLoads(root, slices.Index(members, v), key, label))
}

// isOneScale reports whether a pair's error only scales the curve that it describes.
func isOneScale(pair []*variable) bool {
	const rounding = 1e-9
	a := pair[0]
	b := pair[1]
	return len(pair) == 2 && math.Abs(a.fileSD/a.value*b.value/b.fileSD*a.coefficient.Correlation-1) < rounding &&
		math.Abs(a.coefficient.Correlation) > 1-rounding
}

// collectAt records the faults in err at a variable's line.
func (b *builder) collectAt(v *variable, err error) {
	for _, problem := range fault.Of(err) {
		b.faults.Add(v.fault("%s", problem.Problem).WithHint("%s", problem.Hint))
	}
}

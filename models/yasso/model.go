package yasso

import (
	"errors"
	"fmt"
	"math"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// Version names a member of the Yasso family.
type Version string

// The versions. Yasso05 is the original.
const (
	Yasso05 Version = "yasso05"
	Yasso07 Version = "yasso07"
	Yasso15 Version = "yasso15"
	Yasso20 Version = "yasso20"
)

// Sets names the version's bundled parameter sets, the default first.
func (v Version) Sets() []string {
	if v.spec() == nil {
		return nil
	}
	return v.spec().Sets()
}

// Model is a version of Yasso with its parameters. It is safe for concurrent
// use as long as no parameter is being changed.
//
// The slices pools and litter hold a value for each of Pools, and litter is per
// year. Methods panic if a length differs, or if years is negative.
type Model interface {
	// Pools names the pools in order: fwl, cwl, ext, cel, lig, hum1 and hum2 in
	// the original; A, W, E, N and H in the later versions.
	Pools() []string
	// Parameters lists the parameters, through which they can be changed.
	Parameters() []Parameter
	// Validate reports parameters that have no physical meaning.
	Validate() error
	// Step advances pools by a number of years.
	Step(pools, litter []float64, site *Site, years float64)
	// SteadyState sets pools to the stocks at which decay equals litter, or
	// returns [ErrNoSteadyState].
	SteadyState(pools, litter []float64, site *Site) error
	// Propagator returns the step for a site in a form that can be reused.
	Propagator(site *Site, years float64) Propagator
}

// Parameter is a named parameter of a [Model]. Writing through Value changes
// the model. Rates and r are positive, and p_XY is the share of the decay of X
// that goes to Y.
type Parameter struct {
	Name  string
	Value *float64
}

// ErrNoSteadyState means that carbon enters a pool that does not decay, as it
// does where no rain falls.
var ErrNoSteadyState = errors.New("yasso: no steady state: carbon enters a pool that does not decay")

// Options chooses among the bundled parameters. The zero value is the default.
type Options struct {
	// Set is one of [Version.Sets].
	Set string
	// Species is "conifer" (the default) or "broadleaved". Only the original's
	// parameters depend on it.
	Species string
}

// New returns a model with a bundled parameter set. To use parameters of your
// own, change them through [Model.Parameters] and call [Model.Validate].
func New(version Version, options Options) (Model, error) {
	if version.spec() == nil {
		return nil, fault.Newf("there is no soil model %q", version).
			WithHint("use %s, %s, %s or %s", Yasso05, Yasso07, Yasso15, Yasso20)
	}
	rows, err := version.spec().Rows(options.Set)
	if err != nil {
		return nil, err
	}
	if options.Species == "" {
		options.Species = "conifer"
	}
	subject := coefficient.Subject{Is: coefficient.Where{"species": options.Species}}
	var model Model = &awen{version: version}
	if version == Yasso05 {
		reference, err := rows.Matcher("", "temp_ref").Find(subject)
		if err != nil {
			return nil, err
		}
		model = &Original{usesMean: reference.Unit == "degC"}
	}
	for _, p := range model.Parameters() {
		found, err := rows.Matcher("", p.Name).Variants(subject)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fault.Newf("%s has no %s for the species %q", version, p.Name, options.Species).
				WithHint("use conifer or broadleaved")
		}
		*p.Value = found[0].Value
	}
	return model, nil
}

func checkLengths(n int, pools, litter []float64) {
	if len(pools) != n || len(litter) != n {
		panic("yasso: pools and litter need a value for each pool")
	}
}

func checkYears(years float64) {
	if years < 0 {
		panic("yasso: negative step")
	}
}

// checkRanges reports each parameter that is not finite or is outside its declared range.
func checkRanges(parameters []Parameter, spec *coefficient.Spec) []error {
	var faults []error
	for _, p := range parameters {
		value := *p.Value
		accepted := spec.Parameter(p.Name).Accepted()
		switch {
		case math.IsNaN(value) || math.IsInf(value, 0):
			faults = append(faults, fmt.Errorf("%s is %g, not a finite number", p.Name, value))
		case value < accepted.Min:
			faults = append(faults, fmt.Errorf("%s is %g and must be at least %g", p.Name, value, accepted.Min))
		case value > accepted.Max:
			faults = append(faults, fmt.Errorf("%s is %g and must be at most %g", p.Name, value, accepted.Max))
		}
	}
	return faults
}

// halvings returns how often a step must be halved for reach, its fastest rate
// times its length, to fall below one half; and the step so shortened.
func halvings(reach, years float64) (int, float64) {
	const bias = 1023 // of a float64's exponent
	exponent := int(math.Float64bits(reach)>>52&0x7ff) - bias
	n := min(max(0, exponent+2), bias-1)
	twoToMinusN := math.Float64frombits(uint64(bias-n) << 52)
	return n, years * twoToMinusN
}

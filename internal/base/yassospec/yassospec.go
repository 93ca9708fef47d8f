// Package yassospec declares the units and ranges of Yasso's coefficients. It stands apart from
// models/yasso so that the model and the stages share them, and no other program depends on them.
package yassospec

import (
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// The sources of uncertainty that the parameters' errors count to.
const (
	parameterGroup = "soil_parameters"
	chemistryGroup = "litter_chemistry"
)

// The kinds of parameter.
var (
	decayRate = coefficient.Parameter{
		Unit:  "1/yr",
		Range: coefficient.NotNegative,
		Hint:  "rates are written as positive numbers",
		Group: parameterGroup,
	}
	decayShare  = coefficient.Parameter{Unit: "1", Range: coefficient.Fraction, Group: parameterGroup}
	litterShare = coefficient.Parameter{Unit: "1", Range: coefficient.Fraction, Group: chemistryGroup}
	notNegative = coefficient.Parameter{Unit: "1", Range: coefficient.NotNegative, Group: parameterGroup}
	rainEffect  = coefficient.Parameter{
		Unit:      "1/m",
		Range:     coefficient.Unlimited,
		Plausible: coefficient.Range{Min: math.Inf(-1), Max: 0},
		Hint:      "write it as a negative number: decay follows 1 − exp(gamma × precipitation)",
		Group:     parameterGroup,
	}
)

func anyNumberIn(unit string) coefficient.Parameter {
	return coefficient.Parameter{Unit: unit, Range: coefficient.Unlimited, Group: parameterGroup}
}

// named returns a parameter of one kind for each name.
func named(kind coefficient.Parameter, names ...string) []coefficient.Parameter {
	parameters := make([]coefficient.Parameter, len(names))
	for i, name := range names {
		parameters[i] = kind
		parameters[i].Name = name
	}
	return parameters
}

var originalParameters = slices.Concat(
	named(decayRate, "a_fwl", "a_cwl", "k_ext", "k_cel", "k_lig", "k_hum1", "k_hum2"),
	named(decayShare, "p_ext", "p_cel", "p_lig", "p_hum1"),
	named(notNegative, "s_hum1", "s_hum2"),
	named(litterShare, "c_nwl_ext", "c_nwl_cel", "c_nwl_lig"),
	named(litterShare, "c_fwl_ext", "c_fwl_cel", "c_fwl_lig"),
	named(litterShare, "c_cwl_ext", "c_cwl_cel", "c_cwl_lig"),
	named(anyNumberIn("1/(degC day) or 1/degC"), "beta"),
	named(anyNumberIn("1/mm"), "gamma"),
	named(anyNumberIn("degC day or degC"), "temp_ref"),
	named(anyNumberIn("mm"), "drought_ref_mm"),
)

var yasso07Parameters = slices.Concat(
	named(decayRate, "alpha_A", "alpha_W", "alpha_E", "alpha_N", "alpha_H"),
	named(decayShare, "p_WA", "p_EA", "p_NA", "p_AW", "p_EW", "p_NW"),
	named(decayShare, "p_AE", "p_WE", "p_NE", "p_AN", "p_WN", "p_EN", "p_H"),
	named(anyNumberIn("1/degC"), "beta1"),
	named(anyNumberIn("1/degC2"), "beta2"),
	named(rainEffect, "gamma"),
	named(anyNumberIn("1/cm"), "phi1"),
	named(anyNumberIn("1/cm2"), "phi2"),
	named(notNegative, "r"),
)

// From Yasso15 on, the pools N and H have responses to climate of their own.
var yasso15Parameters = slices.Concat(
	yasso07Parameters,
	named(anyNumberIn("1/degC"), "beta1_N", "beta1_H"),
	named(anyNumberIn("1/degC2"), "beta2_N", "beta2_H"),
	named(rainEffect, "gamma_N", "gamma_H"),
)

var chemistryParameters = []coefficient.Parameter{
	{Name: "share_A", Column: "A", Unit: "1", Range: coefficient.Fraction, Group: chemistryGroup},
	{Name: "share_W", Column: "W", Unit: "1", Range: coefficient.Fraction, Group: chemistryGroup},
	{Name: "share_E", Column: "E", Unit: "1", Range: coefficient.Fraction, Group: chemistryGroup},
	{Name: "share_N", Column: "N", Unit: "1", Range: coefficient.Fraction, Group: chemistryGroup},
}

func checkChemistry(shares []float64) error {
	const rounding = 0.03
	if math.Abs(shares[0]+shares[1]+shares[2]+shares[3]-1) > rounding {
		return fault.Newf("the shares A, W, E and N must be fractions that sum to 1").
			WithHint("give 0.52 for 52 %%")
	}
	return nil
}

var diameter = coefficient.Parameter{
	Name:      "diameter",
	Column:    "diameter_cm",
	Unit:      "cm",
	Range:     coefficient.NotNegative,
	Plausible: coefficient.Range{Min: 0, Max: 300},
	Hint:      "give centimetres, and 0 for litter that is not woody",
	Group:     parameterGroup,
}

// Source gives a bundled table by its name, as yasso.CSV does.
type Source func(name string) ([]byte, bool)

func (s Source) declare(name string, parameters ...coefficient.Parameter) *coefficient.Spec {
	text, _ := s(name) // embedded, so it is there
	return &coefficient.Spec{Name: name, CSV: string(text), Parameters: parameters}
}

// Versions declares the parameters of each version, by its name.
func Versions(s Source) map[string]*coefficient.Spec {
	return map[string]*coefficient.Spec{
		"yasso05": s.declare("yasso05", originalParameters...),
		"yasso07": s.declare("yasso07", yasso07Parameters...),
		"yasso15": s.declare("yasso15", yasso15Parameters...),
		"yasso20": s.declare("yasso20", yasso15Parameters...),
	}
}

// Chemistry declares the shares of litter that enter the pools A, W, E and N.
func Chemistry(s Source) *coefficient.Spec {
	spec := s.declare("chemistry", chemistryParameters...)
	spec.CheckLine = checkChemistry
	return spec
}

// Diameters declares the diameter of litter.
func Diameters(s Source) *coefficient.Spec { return s.declare("diameters", diameter) }

package vector

// Lanes is the number of values in a vector.
const Lanes = 4

// Interleave writes the first value of each series, then the second of each, and so on. The series must be
// equally long, and to as long as all together.
func Interleave(to []float64, series *[Lanes][]float64) {
	checkLanes(to, series)
	for i := interleaveVectors(to, series); i < len(series[0]); i++ {
		for lane, values := range series {
			to[i*Lanes+lane] = values[i]
		}
	}
}

// Deinterleave undoes Interleave.
func Deinterleave(series *[Lanes][]float64, from []float64) {
	checkLanes(from, series)
	for i := deinterleaveVectors(series, from); i < len(series[0]); i++ {
		for lane, values := range series {
			values[i] = from[i*Lanes+lane]
		}
	}
}

func checkLanes(all []float64, series *[Lanes][]float64) {
	for _, values := range series {
		if Lanes*len(values) != len(all) {
			panic("vector: the lengths differ")
		}
	}
}

//go:build !amd64 || purego

package vector

var addScaled, scaleTo, addWeighted = addScaledPortable, scaleToPortable, addWeightedPortable

func fillVectors(_ []float64, _ float64) int { return 0 }

func multiplyVectors(_, _, _ []float64) int { return 0 }

func addKnownVectors(_, _ []float64) int { return 0 }

func siftVectors(_ *Counts, _, _ []float64, _, _ float64) int { return 0 }

func finiteVectors(_ []float64) int { return 0 }

func splitVectors(_ []byte, _ []float64) int { return 0 }

func interleaveVectors(_ []float64, _ *[Lanes][]float64) int { return 0 }

func deinterleaveVectors(_ *[Lanes][]float64, _ []float64) int { return 0 }

func finiteOrVectors(_ float64, _ []float64) (checked int, holds bool) { return 0, true }

func equalVectors(_, _ []byte) int { return 0 }

func addProductsVectors(_ []float64, _ []Product) int { return 0 }

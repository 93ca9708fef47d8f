//go:build !amd64 || purego

package vector

var addScaled, scaleTo, addWeighted = addScaledPortable, scaleToPortable, addWeightedPortable

func fillVectors(_ []float64, _ float64) int { return 0 }

func multiplyVectors(_, _, _ []float64) int { return 0 }

func addKnownVectors(_, _ []float64) int { return 0 }

func siftVectors(_ *Counts, _, _ []float64, _, _ float64) int { return 0 }

func finiteVectors(_ []float64) int { return 0 }

func splitVectors(_ []byte, _ []float64) int { return 0 }

//go:build !amd64 || purego

package regress

var hasVectors = false

// With no vectors, these are never called.

func vectorResiduals(*rows, *float64) {}

func vectorBisquareSums(*rows, float64) (squares, cubes float64) { return 0, 0 }

func vectorBisquareSystem(*rows, float64, float64, *systemSums) {}

func vectorHuberSystem(*rows, float64, *systemSums) {}

func vectorBand(*rows, float64, float64, *int32) (found int, below float64) { return 0, 0 }

func vectorSignedSums(*rows, *[mostVectorised]float64) {}

func vectorCrossings(*rows, *float64, float64, *int32) (found int) { return 0 }

func vectorSizes(*rows, *[mostVectorised + 1]float64) {}

func vectorKeepWeighted(*rows, *int, *float64, *rows, *int) (kept int) { return 0 }

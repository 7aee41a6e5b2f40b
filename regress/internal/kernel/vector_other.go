//go:build !amd64 || purego

package kernel

// With no vectors, the twins below are never called.
const hasVectors = false

func vectorResiduals(*block, *float64)                                       {}
func vectorChanges(*block)                                                   {}
func vectorAdvance(*block, *float64, float64)                                {}
func vectorBisquareSums(*block, float64) (squares, cubes float64)            { return 0, 0 }
func vectorBisquareSystem(*block, float64, float64, *systemSums)             {}
func vectorHuberSystem(*block, float64, *systemSums)                         {}
func vectorLeastSquaresSystem(*block, *systemSums)                           {}
func vectorBand(*block, float64, float64, *int32) (found int, below float64) { return 0, 0 }
func vectorSignedSums(*block, *[mostVectorised]float64)                      {}
func vectorCrossings(*block, *float64, float64, *int32) (found int)          { return 0 }
func vectorSizes(*block, *[mostVectorised + 1]float64)                       {}
func vectorKeepWeighted(*block, *int, *float64, *block, *int) (kept int)     { return 0 }

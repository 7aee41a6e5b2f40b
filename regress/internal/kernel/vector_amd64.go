//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasPOPCNT

// setLanes lists, for each mask of four lanes, the lanes that are set. setHalves is the same, with each
// lane as its two 32-bit halves.
//
//nolint:unused // the assembly reads them
var setLanes, setHalves = func() (lanes [16][4]int32, halves [16][8]int32) {
	for mask := range lanes {
		next := 0
		for lane := range int32(4) {
			lanes[mask][next] = lane
			halves[mask][2*next] = 2 * lane
			halves[mask][2*next+1] = 2*lane + 1
			next += mask >> lane & 1
		}
	}
	return lanes, halves
}()

// Each is the twin of the kernel of that name, for v.n rows.

//go:noescape
func vectorResiduals(v *block, r *float64)

//go:noescape
func vectorChanges(v *block)

//go:noescape
func vectorAdvance(v *block, change *float64, step float64)

//go:noescape
func vectorBisquareSums(v *block, k float64) (squares, cubes float64)

//go:noescape
func vectorBisquareSystem(v *block, k, curve float64, sums *systemSums)

//go:noescape
func vectorHuberSystem(v *block, limit float64, sums *systemSums)

//go:noescape
func vectorLeastSquaresSystem(v *block, sums *systemSums)

//go:noescape
func vectorBand(v *block, low, high float64, within *int32) (found int, below float64)

//go:noescape
func vectorSignedSums(v *block, sums *[mostVectorised]float64)

//go:noescape
func vectorCrossings(v *block, change *float64, reach float64, crossing *int32) (found int)

//go:noescape
func vectorSizes(v *block, sums *[mostVectorised + 1]float64)

//go:noescape
func vectorKeepWeighted(from *block, firms *int, weights *float64, into *block, positions *int) (kept int)

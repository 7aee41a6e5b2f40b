//go:build !purego

package regress

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasPOPCNT

// setLanes lists, for each mask of four lanes, the lanes that are set.
//
//nolint:unused // the assembly reads it
var setLanes = func() (table [16][4]int32) {
	for mask := range table {
		next := 0
		for lane := range 4 {
			table[mask][next] = int32(lane)
			next += mask >> lane & 1
		}
	}
	return table
}()

// setHalves is the same, with each lane as its two 32-bit halves.
//
//nolint:unused // the assembly reads it
var setHalves = func() (table [16][8]int32) {
	for mask, lanes := range setLanes {
		for i, lane := range lanes {
			table[mask][2*i] = 2 * lane
			table[mask][2*i+1] = 2*lane + 1
		}
	}
	return table
}()

// Each is the twin of the kernel of that name in kernels.go, for v.n rows.

//go:noescape
func vectorResiduals(v *rows, r *float64)

//go:noescape
func vectorBisquareSums(v *rows, k float64) (squares, cubes float64)

//go:noescape
func vectorBisquareSystem(v *rows, k, curve float64, sums *systemSums)

//go:noescape
func vectorHuberSystem(v *rows, limit float64, sums *systemSums)

//go:noescape
func vectorBand(v *rows, low, high float64, within *int32) (found int, below float64)

//go:noescape
func vectorSignedSums(v *rows, sums *[mostVectorised]float64)

//go:noescape
func vectorCrossings(v *rows, change *float64, reach float64, crossing *int32) (found int)

//go:noescape
func vectorSizes(v *rows, sums *[mostVectorised + 1]float64)

//go:noescape
func vectorKeepWeighted(from *rows, firms *int, weights *float64, into *rows, positions *int) (kept int)

package shapley

import (
	"fmt"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func shares(n int, worth func(Coalition) float64) []float64 {
	all := make([]float64, n)
	for _, s := range Steps(n) {
		all[s.Factor] += s.Weight * (worth(s.Before.With(s.Factor)) - worth(s.Before))
	}
	return all
}

// One left glove and two right ones make one pair. The textbook shares are 2/3, 1/6 and 1/6.
func TestTheGloveGame(t *testing.T) {
	got := shares(3, func(c Coalition) float64 {
		if c.Has(0) && (c.Has(1) || c.Has(2)) {
			return 1
		}
		return 0
	})
	for i, want := range []float64{2.0 / 3, 1.0 / 6, 1.0 / 6} {
		Near(t, fmt.Sprint("glove ", i), got[i], want, 1e-15)
	}
}

// In (Σx)², factor i's share is xᵢ·Σx. An order and its reverse halve each pair's product, so sampling is exact too.
func TestPairsAreHalvedWhetherOrdersAreCountedOrSampled(t *testing.T) {
	for _, n := range []int{1, MostExact, MostExact + 1, 20} {
		got := shares(n, func(c Coalition) float64 {
			sum := 0.0
			for i := range n {
				if c.Has(i) {
					sum += float64(i)
				}
			}
			return sum * sum
		})
		for i, share := range got {
			Near(t, fmt.Sprintf("factor %d of %d", i, n), share, float64(i*n*(n-1)/2), 1e-9)
		}
	}
}

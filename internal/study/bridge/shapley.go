package bridge

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// coalition says which factors have been switched: bit i is factor i.
type coalition uint64

func (c coalition) has(factor int) bool { return c>>factor&1 == 1 }

func (c coalition) with(factor int) coalition { return c | 1<<factor }

// mostExact is how many factors have every order of switching counted.
const mostExact = 8

// sampledOrders is how many orders stand for them all beyond that.
const sampledOrders = 64

// step is one factor switched after some others, with its weight in that factor's share.
type step struct {
	before coalition
	factor int
	weight float64
}

// steps returns the terms of each of n factors' Shapley value: its mean effect over the orders of
// switching. A factor follows a given k others in k!(n − k − 1)! of the n! orders.
func steps(n int) (all []step) {
	if n > mostExact {
		return sampledSteps(n)
	}
	for before := range coalition(1) << n {
		for factor := range n {
			if !before.has(factor) {
				weight := 1 / float64(n*combin.Binomial(n-1, bits.OnesCount64(uint64(before))))
				all = append(all, step{before: before, factor: factor, weight: weight})
			}
		}
	}
	return all
}

// sampledSteps walks random orders, each both ways. Every order covers the whole gap, so the shares
// still add up to it.
func sampledSteps(n int) (all []step) {
	random := rand.New(rand.NewPCG(1, 1))
	var order []int
	for i := range sampledOrders {
		if i%2 == 0 {
			order = random.Perm(n)
		} else {
			slices.Reverse(order)
		}
		var before coalition
		for _, factor := range order {
			all = append(all, step{before: before, factor: factor, weight: 1.0 / sampledOrders})
			before = before.with(factor)
		}
	}
	return all
}

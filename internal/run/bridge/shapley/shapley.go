// Package shapley gives the terms of each factor's Shapley value: its mean effect over the orders of switching.
package shapley

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// Coalition says which factors have been switched: bit i is factor i.
type Coalition uint64

// Has reports whether a factor has been switched.
func (c Coalition) Has(factor int) bool { return c>>factor&1 == 1 }

// With switches one more.
func (c Coalition) With(factor int) Coalition { return c | 1<<factor }

// MostExact is how many factors have every order of switching counted.
const MostExact = 8

// SampledOrders is how many orders stand for them all beyond that.
const SampledOrders = 64

// Step is one factor switched after some others, with its weight in that factor's share.
type Step struct {
	Before Coalition
	Factor int
	Weight float64
}

// Steps returns the terms of each of n factors' Shapley value: its mean effect over the orders of
// switching. A factor follows a given k others in k!(n − k − 1)! of the n! orders.
func Steps(n int) (all []Step) {
	if n > MostExact {
		return sampledSteps(n)
	}
	for before := range Coalition(1) << n {
		for factor := range n {
			if !before.Has(factor) {
				weight := 1 / float64(n*combin.Binomial(n-1, bits.OnesCount64(uint64(before))))
				all = append(all, Step{Before: before, Factor: factor, Weight: weight})
			}
		}
	}
	return all
}

// sampledSteps walks random orders, each both ways. Every order covers the whole gap, so the shares
// still add up to it.
func sampledSteps(n int) (all []Step) {
	random := rand.New(rand.NewPCG(1, 1))
	var order []int
	for i := range SampledOrders {
		if i%2 == 0 {
			order = random.Perm(n)
		} else {
			slices.Reverse(order)
		}
		var before Coalition
		for _, factor := range order {
			all = append(all, Step{Before: before, Factor: factor, Weight: 1.0 / SampledOrders})
			before = before.With(factor)
		}
	}
	return all
}

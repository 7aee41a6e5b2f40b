package regress

import (
	"slices"
	"sync"
)

// scratch is the memory for one fit. A placebo makes tens of thousands of fits, so it is passed from
// each to the next, with its old contents: every value must be written before it is read.
type scratch struct {
	numbers []float64
	used    int // of numbers
	rows    []int
	items   []weighted
	found   []int32
	jitters []jitter // of each row so far met; they depend on nothing else, and so are kept
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// padded rounds a size up to whole cache lines, so that no load of four numbers spans two.
func padded(size int) int { return (size + 7) &^ 7 }

// newScratch returns room for that many vectors of a size.
func newScratch(count, size int) *scratch {
	s := scratches.Get().(*scratch)
	s.numbers = resized(s.numbers, count*padded(size))
	s.used = 0
	return s
}

func (s *scratch) release() { scratches.Put(s) }

func resized[T any](buffer []T, size int) []T { return slices.Grow(buffer[:0], size)[:size] }

func (s *scratch) vector(size int) []float64 {
	start := s.used
	s.used += padded(size)
	return s.numbers[start : start+size : start+size]
}

func (s *scratch) vectors(count, size int) [][]float64 {
	vectors := make([][]float64, count)
	for i := range vectors {
		vectors[i] = s.vector(size)
	}
	return vectors
}

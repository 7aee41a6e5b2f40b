package wacc_test

import (
	"math"
	"strings"
	"testing"
)

// These stand in for testkit, whose database and workbook libraries would be linked again for every mutant.

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func errorOf[T any](_ T, err error) error { return err }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

// worked holds a figure to one that was worked out by hand.
func worked(t *testing.T, what string, got, want float64) {
	t.Helper()
	near(t, what, got, want, 1e-9)
}

// verdict wants an error that ends in the words, or with no words no error.
func verdict(t *testing.T, err error, words string) {
	t.Helper()
	if (err == nil) != (words == "") || err != nil && !strings.HasSuffix(err.Error(), words) {
		t.Errorf("the error is %v, want %q", err, words)
	}
}

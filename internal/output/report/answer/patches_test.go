package answer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/internal/input/tomlfile"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
)

func patchAt(patches []doc.Patch, theta float64) int {
	return slices.IndexFunc(patches, func(p doc.Patch) bool {
		return p.Thetas[0] <= theta && theta <= p.Thetas[len(p.Thetas)-1]
	})
}

func TestPatchesGiveAModelToTwelveFigures(t *testing.T) {
	read := func(example string) (m valuation.Model) {
		OK(t, tomlfile.Read("example:valuations/"+example+".toml", &m))
		return m
	}
	moving := func(example string) valuation.Model {
		m := read(example)
		m.Equity = read("determination").Equity
		return m
	}
	losing := read("determination") // its losses last all five years below a θ of 0.4, and no higher
	for _, year := range Must(losing.AtPoint(valuation.Point{Theta: new(0.4)})).Network.Years {
		losing.Network.TaxLosses += year.Taxable
	}
	taxed := moving("mckelly")
	taxed.TaxRate = new(notation.Rate(0.49))

	random := rand.New(rand.NewPCG(1, 2))
	for name, m := range map[string]valuation.Model{
		"determination": read("determination"),
		"losses":        losing,
		"project":       moving("hathaway"),
		"perpetuity":    taxed,
	} {
		patches := surfaceOf(m).patches(-0.5, 2)
		if name == "losses" && len(patches) < 2 {
			t.Error("the losses make no kink")
		}
		for i := range 400 {
			theta := -0.5 + 2.5*random.Float64()
			if i%2 == 0 {
				theta = 0.4 + random.NormFloat64()*math.Pow(10, -1-10*random.Float64())
			}
			gamma := random.Float64()
			k := patchAt(patches, theta)
			if k < 0 {
				t.Fatalf("%s has no patch at θ = %g", name, theta)
			}
			want := Must(m.AtPoint(valuation.Point{Gamma: gamma, Theta: &theta})).Value
			Near(t, fmt.Sprint(name, " at ", theta, gamma), patches[k].At(theta, gamma), want, 1e-12*want)
		}
	}
}

func TestNoPatchCoversWhatItCannotGive(t *testing.T) {
	partial := surface(func(theta, gamma float64) float64 {
		if theta < 0.3 {
			return math.NaN()
		}
		return 1 + theta*gamma
	})
	if patches := partial.patches(0, 1); patchAt(patches, 0.29) >= 0 || patchAt(patches, 0.4) < 0 {
		t.Errorf("the patches are %v", patches)
	}
	kinked := surface(func(_, gamma float64) float64 { return 1 + math.Abs(gamma-0.3) })
	if patches := kinked.patches(0, 0); len(patches) > 0 {
		t.Error("a kink in γ was taken for smooth")
	}
}

package dispute

import (
	"reflect"
	"slices"

	"example.com/gamma/internal/study/valuation"
)

// ModelPair is one model, as each side has it.
type ModelPair struct{ From, To valuation.Model }

// Differs reports whether the sides have it differently.
func (p ModelPair) Differs() bool { return !reflect.DeepEqual(p.From, p.To) }

// Pairing is both sides' models.
type Pairing struct {
	Pairs            []*ModelPair
	OnlyFrom, OnlyTo []valuation.Model
}

// PairModels pairs the models that are equal, and then those of one name and kind.
func PairModels(from, to []valuation.Model) Pairing {
	p := Pairing{OnlyFrom: from, OnlyTo: slices.Clone(to)}
	p.match(func(a, b valuation.Model) bool { return reflect.DeepEqual(a, b) })
	p.match(func(a, b valuation.Model) bool { return a.Name == b.Name && a.Measure() == b.Measure() })
	return p
}

func (p *Pairing) match(isPair func(a, b valuation.Model) bool) {
	var left []valuation.Model
	for _, model := range p.OnlyFrom {
		i := slices.IndexFunc(p.OnlyTo, func(other valuation.Model) bool { return isPair(model, other) })
		if i < 0 {
			left = append(left, model)
			continue
		}
		p.Pairs = append(p.Pairs, &ModelPair{From: model, To: p.OnlyTo[i]})
		p.OnlyTo = slices.Delete(p.OnlyTo, i, i+1)
	}
	p.OnlyFrom = left
}

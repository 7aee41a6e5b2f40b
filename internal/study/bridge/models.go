package bridge

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/warning"
)

// modelsKey is the setting that holds the models.
const modelsKey = "valuation.models"

// modelPair is one model, as each side has it.
type modelPair struct{ from, to valuation.Model }

// pairing is both sides' models.
type pairing struct {
	pairs            []*modelPair
	onlyFrom, onlyTo []valuation.Model
}

// pairModels pairs the models that are equal, and then those of one name and kind.
func pairModels(from, to []valuation.Model) pairing {
	p := pairing{onlyFrom: from, onlyTo: slices.Clone(to)}
	p.match(func(a, b valuation.Model) bool { return reflect.DeepEqual(a, b) })
	p.match(func(a, b valuation.Model) bool { return a.Name == b.Name && a.Measure() == b.Measure() })
	return p
}

func (p *pairing) match(isPair func(a, b valuation.Model) bool) {
	var left []valuation.Model
	for _, model := range p.onlyFrom {
		i := slices.IndexFunc(p.onlyTo, func(other valuation.Model) bool { return isPair(model, other) })
		if i < 0 {
			left = append(left, model)
			continue
		}
		p.pairs = append(p.pairs, &modelPair{from: model, to: p.onlyTo[i]})
		p.onlyTo = slices.Delete(p.onlyTo, i, i+1)
	}
	p.onlyFrom = left
}

// differences has one for the models that only one side has, and one for each pair that differs.
func (p pairing) differences() (all []difference) {
	if len(p.onlyFrom)+len(p.onlyTo) > 0 {
		all = append(all, difference{key: modelsKey, from: modelNames(p.onlyFrom), to: modelNames(p.onlyTo)})
	}
	for _, pair := range p.pairs {
		if reflect.DeepEqual(pair.from, pair.to) {
			continue
		}
		first, _ := json.Marshal(pair.from) // both were read from JSON
		second, _ := json.Marshal(pair.to)
		from, to := differingValues(first, second)
		all = append(all, difference{model: pair, from: from, to: to})
	}
	return all
}

func modelNames(models []valuation.Model) string {
	if len(models) == 0 {
		return "none of its own"
	}
	var names []string
	for _, m := range models {
		names = append(names, m.Name)
	}
	return strings.Join(names, "; ")
}

func (r *Result) warnOfUnpaired(side, other string, models []valuation.Model) {
	for _, m := range models {
		r.Warn(warning.New(
			warning.OneSidedModel,
			warning.Text("side", side),
			warning.Text("model", m.Name),
			warning.Text("measure", m.Measure()),
			warning.Text("other", other),
		))
	}
}

package bridge

import (
	"encoding/json"
	"strings"

	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/warning"
)

// modelsKey is the setting that holds the models.
const modelsKey = "valuation.models"

// modelDifferences has one for the models that only one side has, and one for each pair that differs.
func modelDifferences(p dispute.Pairing) (all []difference) {
	if len(p.OnlyFrom)+len(p.OnlyTo) > 0 {
		all = append(all, difference{key: modelsKey, from: modelNames(p.OnlyFrom), to: modelNames(p.OnlyTo)})
	}
	for _, pair := range p.Pairs {
		if !pair.Differs() {
			continue
		}
		first, _ := json.Marshal(pair.From) // both were read from JSON
		second, _ := json.Marshal(pair.To)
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

func (r *Bridge) warnOfUnpaired(side, other string, models []valuation.Model) {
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

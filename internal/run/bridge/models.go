package bridge

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/compare"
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

// modelChanges lists the inputs that differ between models of one name and kind, whatever their order. Each key has
// the model's position in the second run. A model that only one run has is one change, with its position in that run.
func modelChanges(from, to []valuation.Model) (changes []compare.Change) {
	key := func(m valuation.Model, among []valuation.Model) string {
		isModel := func(other valuation.Model) bool { return reflect.DeepEqual(m, other) }
		return fmt.Sprintf("%s[%d]", modelsKey, slices.IndexFunc(among, isModel))
	}
	pairing := dispute.PairModels(from, to)
	for _, m := range pairing.OnlyFrom {
		changes = append(changes, compare.Change{Key: key(m, from) + ".name", From: strconv.Quote(m.Name)})
	}
	for _, m := range pairing.OnlyTo {
		changes = append(changes, compare.Change{Key: key(m, to) + ".name", To: strconv.Quote(m.Name)})
	}
	for _, pair := range pairing.Pairs {
		first, _ := json.Marshal(pair.From) // both were read from JSON
		second, _ := json.Marshal(pair.To)
		for _, change := range compare.Changes(first, second) {
			change.Key = key(pair.To, to) + "." + change.Key
			changes = append(changes, change)
		}
	}
	return changes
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

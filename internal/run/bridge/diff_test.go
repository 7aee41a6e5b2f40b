package bridge

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

func TestADiffNamesWhatChanged(t *testing.T) {
	record := func(model int, theta float64, status string) records.Record {
		const result = `{"settings": {"fit": {"model": %d}}, "summary": {"theta": {"value": %v}}}`
		return records.Record{
			Result: fmt.Appendf(nil, result, model, theta),
			Events: []byte("code,ex_date,status\nAAA,2012-08-20," + status + "\n"),
		}
	}
	d := Must(Compare(record(4, 0.25, "kept"), record(2, 0.75, "size")))
	Equal(t, "the settings", d.Settings, []compare.Change{{Key: "fit.model", From: "4", To: "2"}})
	Equal(t, "the events", d.Events, []compare.Change{{Key: "AAA 2012-08-20 status", From: "kept", To: "size"}})
	moved := slices.DeleteFunc(d.Moves, func(m Move) bool { return !m.Moved() })
	Equal(t, "the moves", moved, []Move{{Figure: "theta", From: new(0.25), To: new(0.75), Change: new(0.5)}})

	d = Must(Compare(record(4, 0.25, "kept"), record(4, 0.25+compare.Tolerance/2, "kept")))
	Equal(t, "within the last digits", slices.ContainsFunc(d.Moves, Move.Moved), false)
}

func TestADiffPairsModelsByNameAndNotByPosition(t *testing.T) {
	model := func(name string, gamma float64) valuation.Model {
		var m valuation.Model
		OK(t, json.Unmarshal(fmt.Appendf(nil, `{"name": %q, "gamma": %v}`, name, gamma), &m))
		return m
	}
	city := model("City", 0.4)
	rural := model("Rural", 0.5)
	Equal(t, "another order", modelChanges([]valuation.Model{city, rural}, []valuation.Model{rural, city}), nil)
	Equal(t, "one dropped and one changed",
		modelChanges([]valuation.Model{city, rural}, []valuation.Model{model("Rural", 0.6)}),
		[]compare.Change{
			{Key: "valuation.models[0].name", From: `"City"`},
			{Key: "valuation.models[0].gamma", From: "0.5", To: "0.6"},
		})
}

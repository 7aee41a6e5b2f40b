package records

import (
	"fmt"
	"slices"
	"testing"

	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func TestARecordThatNamesNoMethodIsOfTheFirst(t *testing.T) {
	recorded := Must(Record{Result: []byte(`{"settings": {"fit": {"model": 2}}}`)}.Parse())
	Equal(t, "the method", recorded.Settings.Method, release.Method1)
	Equal(t, "a recorded setting", recorded.Settings.Fit.Model, 2)
	Equal(t, "a newer one", recorded.Settings.Futures.Estimator, regress.MM)
}

func TestADiffNamesWhatChanged(t *testing.T) {
	record := func(model int, theta float64, status string) Record {
		const result = `{"settings": {"fit": {"model": %d}}, "summary": {"theta": {"value": %v}}}`
		return Record{
			Result: fmt.Appendf(nil, result, model, theta),
			Events: []byte("code,ex_date,status\nAAA,2012-08-20," + status + "\n"),
		}
	}
	d := Must(Compare(record(4, 0.25, "kept"), record(2, 0.75, "size")))
	Equal(t, "the settings", d.Settings, []Change{{Key: "fit.model", From: "4", To: "2"}})
	Equal(t, "the events", d.Events, []Change{{Key: "AAA 2012-08-20 status", From: "kept", To: "size"}})
	moved := slices.DeleteFunc(d.Moves, func(m Move) bool { return !m.Moved() })
	Equal(t, "the moves", moved, []Move{{Figure: "theta", From: new(0.25), To: new(0.75), Change: new(0.5)}})

	d = Must(Compare(record(4, 0.25, "kept"), record(4, 0.25+compare.Tolerance/2, "kept")))
	Equal(t, "within the last digits", slices.ContainsFunc(d.Moves, Move.Moved), false)
}

func TestOnlyASettingThatDiffersIsInherited(t *testing.T) {
	s := settings.Default()
	s.Name = "theirs"
	s.Fit.Estimator = regress.OLS
	Equal(t, "those inherited", Inherited(s, settings.Default()), []string{"fit.estimator = ols"})
}

package evidence

import (
	"reflect"
	"slices"
	"testing"

	"example.com/gamma/internal/evidence/frame"
)

// addRow adds a possible record of any kind. Rows of one batch and another differ in nothing else.
func addRow(r *Records, kind Kind, batch int) frame.Frame {
	f := r.Frame(kind)
	for _, c := range f.Columns {
		switch {
		case c.Name == "batch":
			*c.Whole = batch
		case c.Text != nil:
			*c.Text = "CBA"
		case c.Whole != nil:
			*c.Whole = 2012
		case c.Flag != nil:
			*c.Flag = true
		case c.Number != nil:
			*c.Number = 0.5
		default:
			*c.Date = 735_000
		}
	}
	f.Append()
	return f
}

func TestEveryKindIsWhollyDefined(t *testing.T) {
	read := slices.Concat(MarketKinds(), UtilisationKinds(), FuturesKinds())
	tables := map[string]bool{}
	for _, d := range definitions {
		if d.Help == "" || d.Table == "" || tables[d.Table] || !slices.Contains(read, d.Kind) {
			t.Errorf("%s lacks its help, a table of its own, or a study that reads it", d.Kind)
		}
		tables[d.Table] = true
		for column := range d.bounds {
			if !slices.Contains(new(Records).Frame(d.Kind).Names(), column) {
				t.Errorf("%s bounds the column %q, which it lacks", d.Kind, column)
			}
		}
	}
}

func TestEveryKindReachesTheInputsAndCanBeSwapped(t *testing.T) {
	none := (&Set{}).Inputs()
	for _, kind := range Kinds() {
		var set Set
		addRow(&set.Records, kind, 1)
		one := set.Inputs()
		if reflect.DeepEqual(one, none) {
			t.Errorf("a row of %s does not reach the inputs", kind)
		}
		for _, swapped := range Kinds() {
			want := none
			if swapped == kind {
				want = one
			}
			if got := none.With(swapped, one); !reflect.DeepEqual(got, want) {
				t.Errorf("taking %s from inputs with only %s gives %+v", swapped, kind, got)
			}
		}
	}
}

func TestALaterBatchReplacesOnlyTheSameKey(t *testing.T) {
	keys := map[Kind][]string{ // as docs/inputs.md gives them
		Dividends:      {"code", "ex_date"},
		Prices:         {"code", "date"},
		Index:          {"date"},
		MarketCaps:     {"code", "date"},
		CapitalChanges: {"code", "date"},
		Announcements:  {"code", "date"},
		Ownership:      {"quarter_end", "listed"},
		Accounts:       {"code", "year_starting"},
		Futures:        {"code", "date", "expiry", "strike"},
		Rates:          {"date"},
		ExchangeRates:  {"date", "currency"},
		CodeChanges:    {"old_code", "date"},
		Firms:          {"code"},
	}
	for kind, key := range keys {
		for i, name := range new(Records).Frame(kind).Names() {
			var r Records
			later := addRow(&r, kind, 1)
			*later.Columns[0].Whole = 2
			change(later.Columns[i])
			later.Append()
			want := 1
			if slices.Contains(key, name) {
				want = 2
			}
			if got := r.InForce(kind).Frame(kind).Len(); got != want {
				t.Errorf("%s with another %s: %d rows in force, want %d", kind, name, got, want)
			}
		}
	}
}

func change(c frame.Column) {
	switch {
	case c.Text != nil:
		*c.Text += "X"
	case c.Whole != nil:
		*c.Whole++
	case c.Flag != nil:
		*c.Flag = false
	case c.Number != nil:
		*c.Number++
	default:
		*c.Date++
	}
}

package source

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Options say what a file cannot say for itself.
type Options struct {
	Map          map[string]string // field → column name or number
	Unit         string
	FrankingUnit string
	RateUnit     string
	Sheet        string
	DateOrder    string
	Decimal      string
	Code         string
	Ignore       []string // columns, by name or number, that are neither read nor checked
	Currency     string   // AUD, to take the amounts as that whatever the file says
	Date         string   // as 2024-06-28: the date of a file of market caps that has none
	SkipBadRows  bool
	// Convertible lists the currencies that have exchange rates, in capitals. It is no flag: the loader fills it.
	Convertible []string

	noFlags bool // the file is a model's table, for which none of these can be given
}

// advise words a remedy: a flag where one can be given, and otherwise a change to the file.
func (o Options) advise(flag, change string) string {
	if o.noFlags {
		return change
	}
	return flag
}

func (o Options) adviseUnit(flag string) string {
	return o.advise(flag, "give one unit, in the column's heading, as ($) or ($m), and no other in its cells or titles")
}

func (o Options) adviseCurrency() string {
	return "if it is in AUD after all " + o.advise("give --currency AUD", "make the file say so")
}

var (
	unitPowers   = map[string]int{"cents": -2, "dollars": 0, "thousands": 3, "millions": 6, "billions": 9}
	rateUnits    = map[string]int{"percent": 0, "fraction": 2} // powers of ten that give a percentage
	decimalMarks = map[string]byte{"point": '.', "comma": ','}
)

// choice is an option that takes one of a few words.
type choice struct {
	flag, value string
	allowed     []string
}

func (o Options) choices() []choice {
	orders := []string{string(table.DayFirst), string(table.MonthFirst), string(table.YearFirst)}
	return []choice{
		{flag: "unit", value: o.Unit, allowed: slices.Sorted(maps.Keys(unitPowers))},
		{flag: "franking-unit", value: o.FrankingUnit, allowed: slices.Sorted(maps.Keys(rateUnits))},
		{flag: "rate-unit", value: o.RateUnit, allowed: slices.Sorted(maps.Keys(rateUnits))},
		{flag: "date-order", value: o.DateOrder, allowed: orders},
		{flag: "decimal", value: o.Decimal, allowed: slices.Sorted(maps.Keys(decimalMarks))},
	}
}

// Validate reports an option that has no meaning.
func (o Options) Validate() error {
	for _, choice := range o.choices() {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("--%s is %q; it must be one of %s",
				choice.flag, choice.value, strings.Join(choice.allowed, ", "))
		}
	}
	if o.Currency != "" && !strings.EqualFold(o.Currency, table.AUD) {
		return fmt.Errorf("--currency is %q; it can only be AUD, to overrule a file. "+
			"A foreign dividend names its currency in the file", o.Currency)
	}
	if o.Date != "" && new(market.Date).UnmarshalText([]byte(o.Date)) != nil {
		return fmt.Errorf("--date is %q; it must be a date, written as 2024-06-28", o.Date)
	}
	return nil
}

// String writes, in a fixed order, the options that change what a row means. Sheet and Code instead
// say which part of a file is meant, and whose rows they are.
func (o Options) String() string {
	var flags []string
	add := func(name, value string) {
		if value != "" {
			flags = append(flags, fmt.Sprintf("--%s %q", name, value))
		}
	}
	for _, field := range slices.Sorted(maps.Keys(o.Map)) {
		add("map", field+"="+o.Map[field])
	}
	for _, choice := range o.choices() {
		add(choice.flag, choice.value)
	}
	add("currency", strings.ToUpper(o.Currency))
	add("date", o.Date)
	for _, column := range slices.Sorted(slices.Values(o.Ignore)) {
		add("ignore", column)
	}
	return strings.Join(flags, " ")
}

func (f *sourceFile) warnOfUnused(flag, why string) {
	f.warn(warning.UnusedFlag, warning.Text("flag", flag), warning.Text("cause", why))
}

// warnOfIdleOptions names each flag that found nothing in the file to apply to.
func (t *dataTable) warnOfIdleOptions() {
	has := func(sort cellSort) bool {
		return slices.ContainsFunc(t.columns, func(c *column) bool { return c.present() && c.sort == sort })
	}
	idle := func(flag string, given, applies bool, why string) {
		if given && !applies {
			t.warnOfUnused(flag, why)
		}
	}
	o := t.options
	const published = "the table is read in its publisher's layout"
	idle("unit", o.Unit != "", has(money), "no column of amounts takes its unit from that")
	idle("currency", o.Currency != "", has(money), "no column of amounts is checked for its currency")
	idle("franking-unit", o.FrankingUnit != "", has(percents), "there is no column of franking percentages")
	idle("rate-unit", o.RateUnit != "", t.column("rate").present(), "there is no column of interest rates")
	idle("sheet", o.Sheet != "", t.book.Epoch != 0, "the file is not a workbook")
	idle("code", o.Code != "", t.fixedCode != "", "this kind of data has no codes")
	idle("map", len(o.Map) > 0, t.columns != nil, published)
	idle("ignore", len(o.Ignore) > 0, t.columns != nil, published)
}

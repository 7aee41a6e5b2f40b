package source

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Options tell the reader what it cannot work out from the file.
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
	// Convertible lists the currencies that have exchange rates, in capitals. It is not a flag: the loader sets it.
	Convertible []string
	// Advice is how errors and warnings name these options: as flags, or as lines of a folder's reading.toml.
	Advice advice.Style

	noFlags bool // the file is a valuation model's table, which takes no options
}

var (
	unitPowers   = map[string]int{"cents": -2, "dollars": 0, "thousands": 3, "millions": 6, "billions": 9}
	rateUnits    = map[string]int{"percent": 0, "fraction": 2} // powers of ten that give a percentage
	decimalMarks = map[string]byte{"point": '.', "comma": ','}
)

// choice is an option that takes one of a few words.
type choice struct {
	option  advice.Option
	value   string
	allowed []string
}

func (o Options) choices() []choice {
	orders := []string{string(table.DayFirst), string(table.MonthFirst), string(table.YearFirst)}
	return []choice{
		{option: advice.Unit, value: o.Unit, allowed: slices.Sorted(maps.Keys(unitPowers))},
		{option: advice.FrankingUnit, value: o.FrankingUnit, allowed: slices.Sorted(maps.Keys(rateUnits))},
		{option: advice.RateUnit, value: o.RateUnit, allowed: slices.Sorted(maps.Keys(rateUnits))},
		{option: advice.DateOrder, value: o.DateOrder, allowed: orders},
		{option: advice.Decimal, value: o.Decimal, allowed: slices.Sorted(maps.Keys(decimalMarks))},
	}
}

// Validate reports an option that has no meaning.
func (o Options) Validate() error {
	for _, choice := range o.choices() {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("%s is %q; it must be one of %s",
				o.Advice.Name(choice.option), choice.value, strings.Join(choice.allowed, ", "))
		}
	}
	if o.Currency != "" && !strings.EqualFold(o.Currency, table.AUD) {
		return fmt.Errorf("%s is %q, but it can only be AUD, to overrule what a file says; "+
			"for foreign amounts, name the currency in the file", o.Advice.Name(advice.Currency), o.Currency)
	}
	if o.Date != "" && new(market.Date).UnmarshalText([]byte(o.Date)) != nil {
		return fmt.Errorf("%s is %q; it must be a date, written as 2024-06-28", o.Advice.Name(advice.Date), o.Date)
	}
	return nil
}

// String returns, in a fixed order, the options that change what a row means. It omits Sheet and Code, which say which
// part of a file to read and which security it is for.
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
		add(string(choice.option), choice.value)
	}
	add("currency", strings.ToUpper(o.Currency))
	add("date", o.Date)
	for _, column := range slices.Sorted(slices.Values(o.Ignore)) {
		add("ignore", column)
	}
	return strings.Join(flags, " ")
}

func (f *sourceFile) warnOfUnused(option advice.Option, why string) {
	flag := warning.Option(string(option), f.options.Advice.Name(option))
	f.warn(warning.UnusedFlag, flag, warning.Text("cause", why))
}

// warnOfUnusedOptions names each option that found nothing in the file to apply to.
func (t *dataTable) warnOfUnusedOptions() {
	has := func(wanted cellType) bool {
		return slices.ContainsFunc(t.columns, func(c *column) bool { return c.present() && c.cellType == wanted })
	}
	check := func(option advice.Option, isGiven, applies bool, why string) {
		if isGiven && !applies {
			t.warnOfUnused(option, why)
		}
	}
	o := t.options
	const published = "the table is read in its publisher's layout"
	check(advice.Unit, o.Unit != "", has(money), "the file has no column of amounts that it applies to")
	check(advice.Currency, o.Currency != "", has(money), "the file has no column of amounts that it applies to")
	check(advice.FrankingUnit, o.FrankingUnit != "", has(percents), "there is no column of franking percentages")
	check(advice.RateUnit, o.RateUnit != "", t.column("rate").present(), "there is no column of interest rates")
	check(advice.Sheet, o.Sheet != "", t.book.Epoch != 0, "the file is not a workbook")
	check(advice.Code, o.Code != "", t.fixedCode != "", "this kind of data has no codes")
	check(advice.Map, len(o.Map) > 0, t.columns != nil, published)
	check(advice.Ignore, len(o.Ignore) > 0, t.columns != nil, published)
}

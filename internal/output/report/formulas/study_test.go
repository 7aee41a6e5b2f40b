package formulas_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

// files are a data folder, and the study and models that are beside it.
type files map[string]string

// OLD became NEW, USA reports in US dollars, DIV gives dividends and no opening balances, and BNK is excluded.
// EAR has a year from before balances were kept in tax paid, and GAP a year that lacks its opening balance.
const accounts = `code,year,opening,closing,distributed,franked_dividends,currency
OLD,2009-10,100000,120000,70000,,AUD
NEW,2010-11,,150000,80000,,AUD
NEW,2011-12,,155000,90000,,AUD
USA,2010-11,40000,52000,30000,,USD
USA,2011-12,,61000,33000,,USD
DIV,2009-10,,20000,,,AUD
DIV,2010-11,,26000,,70000,AUD
DIV,2011-12,,29000,,84000,AUD
BNK,2010-11,900000,905000,800000,,AUD
EAR,2002-03,50000,20000,9000,,AUD
EAR,2003-04,,24000,9000,,AUD
GAP,2009-10,1000,3000,4000,,AUD
GAP,2011-12,,9000,4000,,AUD
`

func exchangeRates() string {
	rates := "date,currency,rate\n"
	for quarter := range 12 {
		day := []string{"03-31", "06-30", "09-30", "12-31"}[quarter%4]
		rates += fmt.Sprintf("%d-%s,USD,%.2f\n", 2010+quarter/4, day, 0.85+0.02*float64(quarter))
	}
	return rates
}

// holdings has six quarters. The last has no unlisted market, and one lacks the life insurers.
func holdings() string {
	holders := []string{
		"rest of world", "households", "pension funds", "life insurance corporations", "national general government", "banks",
	}
	rows := "quarter,market,holder,amount\n"
	for q, quarter := range []string{"2010-09", "2010-12", "2011-03", "2011-06", "2011-09", "2011-12"} {
		for m, market := range []string{"listed", "unlisted"} {
			for h, holder := range holders {
				if isMissing := q == 5 && m == 1 || q == 2 && m == 0 && h == 3; !isMissing {
					rows += fmt.Sprintf("%s,%s,%s,%d000000000\n", quarter, market, holder, 500/(h+1)+7*q*(h%3)+90*m*(h%2))
				}
			}
		}
	}
	return rows
}

func taxStatistics() string {
	rows := "year,series,amount\n2008-09,franking_balance,200e9\n2011-12,opening_franking_balance,231e9\n" +
		"2009-10,franking_balance,214e9\n2011-12,franking_balance,250e9\n2010-11,redeemed_charities,1e9\n"
	series := []string{
		"net_tax", "franked_dividends", "credits_received",
		"redeemed_individuals", "redeemed_individuals_trusts", "redeemed_apra_funds", "redeemed_smsf",
	}
	for y, year := range []string{"2009-10", "2010-11", "2011-12"} {
		for i, billions := range []int{55, 90, 7, 9, 4, 3, 2} {
			rows += fmt.Sprintf("%s,%s,%de9\n", year, series[i], billions+y)
		}
	}
	return rows
}

const rateOfReturn = `tax_rate = 0.3
gearing = 0.6
cost_of_debt = 0.05
[equity]
cost = 0.08
`

// tracked has year-by-year tracking, both tax methods, a sale of assets, and a tax loss that runs out.
const tracked = `include = "rates.toml"
name = "O'Brien's {G} [north]: poles/wires of the outer region"
[network]
years = 4
inflation = 0.025
opex = 50e6
tax_losses = 20e6
[[network.asset]]
name = "Real depreciation"
opening = 900e6
opening_depreciation = [60e6, 55e6, 40e6, 30e6]
life = 2.5
tax_opening = 400e6
tax_opening_depreciation = [50e6, 30e6, 20e6, 10e6]
tax_life = 5
tax_method = "diminishing"
capex = [40e6, -70e6, 30e6, 10e6]
[[network.asset]]
opening = 300e6
remaining_life = 12.5
life = 20
tax_opening = 100e6
tax_remaining_life = 8
tax_life = 15
capex = [-5e6, 20e6, 20e6, 20e6]
contributions = 2e6
`

const determination = `
[valuation]
models = ["north.toml", "alike.toml", "named.toml", "example:valuations/mckelly.toml"]
[utilisation]
exclude = [{ code = "BNK", reason = "Not like a network." }]
[gamma]
quoted = [{ id = "study", source = "a regression", value = 0.35, view = "market-value" }]
[decision]
distribution = "accounts"
theta = { ownership-refined-listed = 3, study = 1 }
round = 0
in_force = 0.4
`

const positions = `
[[position]]
name = "The networks"
distribution = { accounts = 1, balance = 2 }
theta = { study = 1 }
round_distribution = 0.01
[[position]]
name = "Consumers"
gamma = 0.585
round = 0.01
`

func example() files {
	_, unnamed, _ := strings.Cut(tracked, "\n[network]")
	return files{
		"data/franking-accounts.csv": accounts,
		"data/code-changes.csv":      "date,old_code,new_code\n2010-09-01,OLD,NEW\n",
		"data/exchange-rates.csv":    exchangeRates(),
		"data/ownership.csv":         holdings(),
		"data/tax.csv":               taxStatistics(),
		"rates.toml":                 rateOfReturn,
		"north.toml":                 tracked,
		"alike.toml":                 strings.NewReplacer("outer", "inner", "50e6\n", "70e6\n").Replace(tracked),
		"named.toml":                 "include = \"rates.toml\"\nname = \"holdings\"\n[network]" + unnamed,
		"study.toml":                 determination + positions,
	}
}

// with returns the files with the first of each old text, in one of them, replaced by the new.
func (f files) with(name string, oldAndNew ...string) files {
	f = maps.Clone(f)
	for pair := range slices.Chunk(oldAndNew, 2) {
		if !strings.Contains(f[name], pair[0]) {
			panic(name + " lacks " + pair[0])
		}
		f[name] = strings.Replace(f[name], pair[0], pair[1], 1)
	}
	return f
}

func (f files) withStudy(oldAndNew ...string) files { return f.with("study.toml", oldAndNew...) }

func (f files) withSettings(keys string) files {
	return f.withStudy("[utilisation]\n", "[utilisation]\n"+keys+"\n")
}

func (f files) run(t *testing.T) *study.Result {
	t.Helper()
	dir := t.TempDir()
	OK(t, os.Mkdir(filepath.Join(dir, "data"), 0o700))
	for name, content := range f {
		Write(t, dir, name, content)
	}
	data, err := job.ReadData(t.Context(), filepath.Join(dir, "data"), source.Options{})
	OK(t, err)
	settings, err := job.ReadStudy(filepath.Join(dir, "study.toml"))
	OK(t, err)
	settings.Complete(nil)
	r, err := job.Study{Settings: settings, DataSource: data}.Run(t.Context(), plan.Gamma, plan.Valuation)
	OK(t, err)
	return r
}

// change is a study before and after a reader's edits, with the sheet of each cell that they must type in.
type change struct {
	name          string
	before, after files
	typedOn       []string
	// losesFigures is set where the program no longer has some F or θ, so that its Decision sheet has other rows.
	losesFigures bool
}

// sameShaped returns the sheets that have the same rows before and after.
func (c change) sameShaped(r *study.Result) []document.Calculation {
	sheets := answer.Calculations(r, "")
	if c.losesFigures {
		return sheets[1:]
	}
	return sheets
}

const (
	onDecision   = "Decision"
	onDerivation = "F and θ"
)

func changesOfData() []change {
	base := example()
	edited := base.
		with("data/ownership.csv", "2011-03,unlisted,households,354", "2011-03,unlisted,households,454").
		with("data/ownership.csv", "2010-12,listed,households,257", "2010-12,listed,households,357").
		with("data/franking-accounts.csv", "NEW,2011-12,,155000", "NEW,2011-12,,185000")
	const taxWindow = "from = \"2009-10\"\nto = \"2011-12\""
	both := []string{"Franking accounts", "Holdings", "Holdings"}
	rounding := []string{"round = 0\n", "round_distribution = 0.05\nround_theta = 0.05\nround = 0.01\n"}
	byLines := []string{
		"[decision]\ndistribution = \"accounts\"\ntheta = { ownership-refined-listed = 3, study = 1 }\n" +
			"round = 0\nin_force = 0.4\n",
		`line = [
			{ theta = "ownership-simple-all", distribution = "accounts", weight = 2, retained_theta = 0.1 },
			{ theta = "study", distribution = "dividend", weight = 1 },
		]`,
	}
	return []change{
		{
			name:    "one holding and one balance",
			before:  base,
			after:   edited.with("data/ownership.csv", "households,454", "households,354"),
			typedOn: both[:2],
		},
		{name: "the same, rounded", before: base.withStudy(rounding...), after: edited.withStudy(rounding...), typedOn: both},
		{
			name:    "the same, with weights on lines",
			before:  base.withStudy(byLines...),
			after:   edited.withStudy(byLines...),
			typedOn: both,
		},
		{
			name:    "a balance that opens the next year",
			before:  base.withSettings(`accounts_from = "2011-12"`),
			after:   base.withSettings(`accounts_from = "2011-12"`).with("data/franking-accounts.csv", ",26000", ",16000"),
			typedOn: []string{"Franking accounts"},
		},
		{
			name:         "a tax figure, and one that is removed",
			before:       base.withSettings(taxWindow),
			losesFigures: true,
			after: base.withSettings(taxWindow).
				with("data/tax.csv", "net_tax,56e9", "net_tax,66e9", "2010-11,redeemed_smsf,3e9\n", ""),
			typedOn: []string{"Tax statistics", "Tax statistics"},
		},
		{
			name:    "a network's tracking and capex",
			before:  base,
			after:   base.with("north.toml", "[60e6", "[90e6", "[50e6", "[80e6", "-70e6", "-20e6"),
			typedOn: slices.Repeat([]string{"O'Brien's {G} north poles wires"}, 3),
		},
	}
}

func changesOfSettings() []change {
	base := example()
	const weights = "{ ownership-refined-listed = 3, study = 1 }"
	const premium = "risk_free = 0.04\nbeta = 0.7\nmarket_premium = 0.058\nmarket_credit_yield = 0.013\ndistribution = 0.75"
	moving := base.with("rates.toml", "cost = 0.08", premium)
	classes := base.withStudy("ownership-refined-listed", "investors-monkhouse").withSettings(`class = [
		{ name = "Funds", holdings = 40, tax_rate = 0.15, refundable = true, risk_aversion = 2 },
		{ name = "Households", holdings = 25, tax_rate = 0.4 },
		{ name = "Foreign", holdings = 35, tax_rate = 0.1, offshore = true, usable = 0.07 },
	]`)
	undecided := base.withStudy("[decision]", "[[position]]\nname = \"Ours\"", "in_force = 0.4", "")
	return []change{
		{
			name:    "a rounded γ, where the return moves with θ",
			before:  moving,
			after:   moving.withStudy("round = 0\n", "round = 0.1\n"),
			typedOn: []string{onDecision},
		},
		{
			name:    "investor classes",
			before:  classes,
			after:   classes.withStudy("holdings = 35", "holdings = 55").withSettings("company_tax_rate = 0.36"),
			typedOn: []string{onDerivation, "Investor classes"},
		},
		{
			name:   "a decision in a study that has none",
			before: undecided,
			after: undecided.withStudy("[[position]]",
				"[decision]\ndistribution = \"balance\"\ntheta = \"redemption-balance\"\n[[position]]"),
			typedOn: slices.Repeat([]string{onDecision}, 3),
		},
		{
			name:   "the windows",
			before: base,
			after: base.withSettings("from = \"2010-11\"\nto = \"2010-11\"\n" +
				"accounts_from = \"2011-12\"\nownership_last_quarters = 4"),
			typedOn: slices.Repeat([]string{onDerivation}, 4),
		},
		{
			name:    "one quarter",
			before:  base,
			after:   base.withSettings(`quarter = "2011-06"`),
			typedOn: []string{onDerivation, onDerivation},
		},
		{
			name:    "an exclusion",
			before:  base,
			after:   base.withStudy(`"BNK"`, `"OLD"`),
			typedOn: []string{"F by firm", "F by firm"},
		},
		{
			name:   "weights, rounding and a retained credit",
			before: base,
			after: base.withStudy(weights, `"ownership-simple-without-government-all"`).
				withStudy("round = 0\n", "round_theta = 0.1\nretained_theta = 0.2\n"),
			typedOn: slices.Repeat([]string{onDecision}, 5),
		},
		{
			name:   "a stated F and θ that round up from a half",
			before: base,
			after: base.withStudy(`"accounts"`, "0.825", weights, "0.625").
				withStudy("round = 0\n", "round_distribution = 0.05\nround_theta = 0.05\n"),
			typedOn: slices.Repeat([]string{onDecision}, 9),
		},
		{
			name:   "γ alone",
			before: base,
			after: base.withStudy(`distribution = "accounts"`, "gamma = 0.575", "theta = "+weights, "").
				withStudy("round = 0\n", "round = 0.05\n"),
			typedOn: slices.Repeat([]string{onDecision}, 5),
		},
	}
}

// changesOfRealData has blank holdings, balances on the old basis, and every year since imputation began.
func changesOfRealData(t *testing.T) []change {
	actual := example()
	delete(actual, "data/tax.csv")
	delete(actual, "data/ownership.csv")
	for _, kind := range []string{"tax", "ownership"} {
		for _, path := range Must(filepath.Glob(Shared(t, "data/"+kind) + "/*")) {
			actual["data/"+kind+"-"+filepath.Base(path)] = string(Must(os.ReadFile(path)))
		}
	}
	const windows = "from = \"1998-99\"\nto = \"2011-12\"\nownership_from = \"1990-03\""
	actual = actual.withSettings(`accounts_from = "2003-04"`)
	return []change{{
		name:         "the windows",
		before:       actual,
		after:        actual.withSettings(windows),
		typedOn:      slices.Repeat([]string{onDerivation}, 4),
		losesFigures: true,
	}}
}

func TestAChangedWorkbookAgreesWithTheProgramOnChangedFiles(t *testing.T) {
	t.Parallel()
	checkChanges(t, slices.Concat(changesOfData(), changesOfSettings()))
}

func TestTheWorkbookDerivesTheRealNationalFigures(t *testing.T) {
	t.Parallel()
	checkChanges(t, changesOfRealData(t))
}

func checkChanges(t *testing.T, changes []change) {
	b := &books{dir: t.TempDir()}
	type trial struct {
		name, file string
		want       *study.Result
		sheets     []document.Calculation
	}
	var trials []trial
	for i, c := range changes {
		before := c.before.run(t)
		after := c.after.run(t)
		edits := changedInputs(c.sameShaped(before), c.sameShaped(after))
		var typedOn []string
		for _, e := range edits {
			typedOn = append(typedOn, e.sheet)
		}
		Equal(t, c.name+": the sheets typed on", typedOn, c.typedOn)
		written := answer.Calculations(before, "")
		trials = append(trials, trial{name: c.name, file: b.add(t, written, edits...), want: after, sheets: c.sameShaped(after)})
		if i == 0 {
			trials = append(trials, trial{name: "as written", file: b.add(t, written), want: before, sheets: written})
		}
	}
	b.recalculate(t)
	for _, trial := range trials {
		t.Run(trial.name, func(t *testing.T) {
			got := b.open(trial.file)
			got.hasTheAnswerOf(t, trial.want)
			got.agrees(t, withoutReportedValues(trial.sheets))
		})
	}
}

// withoutReportedValues leaves out a position's value in a model marked *, which is not recalculated.
func withoutReportedValues(sheets []document.Calculation) []document.Calculation {
	for _, row := range sheets[0].Rows {
		for i, c := range row {
			if strings.Contains(c.Formula, "ABS(") {
				row[i] = document.Cell{}
			}
		}
	}
	return sheets
}

// hasTheAnswerOf compares the workbook with the result itself, and not with the values that its cells store.
func (r recalculated) hasTheAnswerOf(t *testing.T, want *study.Result) {
	sameNumber(t, "γ", r.beside("γ", 1), want.Decision().Gamma)
	for _, total := range want.TotalRevenue {
		label := total.Name
		if total.Kind == valuation.AtDecision {
			label = "The γ above"
		}
		if !total.Kind.IsEnd() {
			sameNumber(t, label+": γ", r.beside(label, 3), total.Gamma)
			sameNumber(t, label+": total revenue", r.beside(label, 4), *total.Revenue)
		}
	}
}

// cellOf finds a column of the first row of a sheet that has some text.
func cellOf(sheets []document.Calculation, name, label string, column int, value any) edit {
	sheet := sheets[slices.IndexFunc(sheets, func(c document.Calculation) bool { return c.Name == name })]
	row := slices.IndexFunc(sheet.Rows, func(cells []document.Cell) bool {
		return slices.ContainsFunc(cells, func(c document.Cell) bool { return strings.HasPrefix(c.Text, label) })
	})
	return edit{sheet: name, address: addressOf(row, column), value: value}
}

func TestTheWorkbookGivesNoNumberWhereTheProgramWouldNot(t *testing.T) {
	t.Parallel()
	sheets := answer.Calculations(example().run(t), "")
	b := &books{dir: t.TempDir()}
	messages := map[string]string{}
	for _, c := range []struct {
		edit    edit
		message string
	}{
		{edit: cellOf(sheets, onDecision, "accounts", 2, 0), message: "The weights on F add to 0"},
		{edit: cellOf(sheets, onDecision, "study", 2, -1), message: "A weight on θ is negative"},
		{edit: cellOf(sheets, onDecision, "Round F", 1, "5 cents"), message: "The rounding of F must be 0 to 1"},
		{edit: cellOf(sheets, onDecision, "Round F", 1, 0.51), message: "Rounding takes F above 1"},
		{edit: cellOf(sheets, "Holdings", "Listed", 7, "n/a"), message: "A figure for θ has weight, but no value"},
		{edit: cellOf(sheets, "Franking accounts", "NEW", 3, "120k"), message: "A figure for F has weight, but no value"},
		{edit: cellOf(sheets, onDerivation, "Last year", 1, "2010-11"), message: "A figure for F has weight, but no value"},
		{edit: cellOf(sheets, "F by firm", "NEW", 1, "yes"), message: "A figure for F has weight, but no value"},
		{edit: cellOf(sheets, onDerivation, "First quarter", 1, 99999), message: "A figure for θ has weight, but no value"},
	} {
		messages[b.add(t, sheets, c.edit)] = c.message
	}
	moved := b.add(t, sheets, cellOf(sheets, "Franking accounts", "USA", 4, 900000))
	b.recalculate(t)
	for file, message := range messages {
		got := b.open(file)
		Contains(t, got.beside("γ", 1), message)
		Equal(t, message+": the revenue", got.beside("The γ above", 4), "–")
		if all := fmt.Sprint(got[onDecision]); strings.Contains(all, "#") {
			t.Errorf("%s: a cell has an error: %s", message, all)
		}
	}
	const mcKelly = 9
	Equal(t, "a reported value whose γ has moved", b.open(moved).beside("The networks", mcKelly), "–")
	if kept := b.open(moved).beside("Consumers", mcKelly); kept == "–" || kept == "" {
		t.Errorf("a reported value whose γ has not moved is %q", kept)
	}
}

func TestEachNetworksSheetIsNamedAfterIt(t *testing.T) {
	sheets := answer.Calculations(example().run(t), "")
	var names []string
	for _, sheet := range sheets[len(sheets)-3:] {
		names = append(names, sheet.Name)
	}
	Equal(t, "the sheets", names, []string{"O'Brien's {G} north poles wires", "O'Brien's {G} north poles wir 2", "holdings 2"})
}

func TestNoFormulaIsTooLongForExcel(t *testing.T) {
	const longest = 8192
	f := example()
	f["north.toml"] += strings.Repeat("[[network.asset]]\nopening = 1e6\nremaining_life = 9\n", 998)
	for i := range 1000 {
		f["data/franking-accounts.csv"] += fmt.Sprintf("Z%03d,2010-11,1000,%d,500,,AUD\n", i, 1100+i)
		f["data/ownership.csv"] += fmt.Sprintf("2010-09,listed,holder %d,1e6\n", i)
	}
	for _, sheet := range answer.Calculations(f.run(t), "") {
		for i, row := range sheet.Rows {
			for column, c := range row {
				if len(c.Formula) > longest {
					t.Errorf("%s!%s has %d characters", sheet.Name, addressOf(i, column), len(c.Formula))
				}
			}
		}
	}
}

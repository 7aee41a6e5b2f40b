package formulas

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// The columns of the Holdings sheet that have a market's totals. The holders follow, from firstHolder.
const (
	allHolders  = "C"
	foreign     = "D"
	eligible    = "E"
	government  = "F"
	firstHolder = 6
)

// ownershipMeasure is a domestic share, as utilisation.Shares defines it.
type ownershipMeasure struct {
	kind       string
	domestic   string // the holdings that it counts as domestic, where A, W, E and G stand for the totals
	definition string
	of         func(utilisation.Shares) *float64
}

var ownershipMeasures = []ownershipMeasure{
	{
		kind:       "refined",
		domestic:   "E",
		definition: "E/(E + W)",
		of:         func(s utilisation.Shares) *float64 { return s.Refined },
	},
	{
		kind:       "refined-with-government",
		domestic:   "E+G",
		definition: "(E + G)/(E + G + W)",
		of:         func(s utilisation.Shares) *float64 { return s.RefinedWithGovernment },
	},
	{
		kind:       "simple",
		domestic:   "A-W",
		definition: "(A − W)/A",
		of:         func(s utilisation.Shares) *float64 { return s.Simple },
	},
	{
		kind:       "simple-without-government",
		domestic:   "A-W-G",
		definition: "(A − W − G)/(A − G)",
		of:         func(s utilisation.Shares) *float64 { return s.SimpleNoGovernment },
	},
}

// scopedMeasure is a measure of listed equity, or of all equity.
type scopedMeasure struct {
	ownershipMeasure
	isListed bool
}

func scopedMeasures() (all []scopedMeasure) {
	for _, isListed := range []bool{true, false} {
		for _, m := range ownershipMeasures {
			all = append(all, scopedMeasure{ownershipMeasure: m, isListed: isListed})
		}
	}
	return all
}

func (m scopedMeasure) name() string {
	if m.isListed {
		return m.kind + "-listed"
	}
	return m.kind + "-all"
}

func (m scopedMeasure) heading() string {
	scope := "All equity, "
	if m.isListed {
		scope = "Listed equity, "
	}
	return scope + strings.ReplaceAll(m.kind, "-", " ")
}

// share returns a quarter's cell, given the row of its listed market on the Holdings sheet. The unlisted is beneath.
func (m scopedMeasure) share(q utilisation.QuarterShares, listedRow int) cell {
	markets := 2
	value := m.of(q.All)
	if m.isListed {
		markets = 1
		value = m.of(q.Listed)
	}
	cells := func(column string) string {
		if m.isListed {
			return fmt.Sprint(holdingsName, "!", column, listedRow)
		}
		return fmt.Sprintf("%s!%s%d:%[2]s%[4]d", holdingsName, column, listedRow, listedRow+1)
	}
	sum := func(column string) string {
		if m.isListed {
			return cells(column)
		}
		return "SUM(" + cells(column) + ")"
	}
	needed := []string{cells(foreign)}
	if strings.Contains(m.domestic, "E") {
		needed = append(needed, cells(eligible))
	}
	totals := strings.NewReplacer("A", sum(allHolders), "W", sum(foreign), "E", sum(eligible), "G", sum(government))
	domestic := totals.Replace(m.domestic)
	both := "(" + domestic + "+" + sum(foreign) + ")"
	isKnown := fmt.Sprintf("COUNT(%s)=%d", strings.Join(needed, ","), markets*len(needed))
	return optional(ratio, onlyIf(isKnown, onlyIf(both+"<>0", "("+domestic+")/"+both)), value)
}

func (d *derivation) ownership(o *sections.OwnershipResult) {
	from := o.Used[0].From
	to := o.Used[0].To
	for _, r := range o.Used {
		from = min(from, r.From)
		to = max(to, r.To)
	}
	d.title("θ from the ownership of equity")
	first := d.labelled("First quarter, by its last day", input(document.Day, float64(from.End())))
	last := d.labelled("Last quarter, by its last day", input(document.Day, float64(to.End())))

	columns := []column{narrow("Quarter to"), narrow("Counted (1 or 0)")}
	for _, m := range scopedMeasures() {
		columns = append(columns, column{heading: m.heading(), width: 15})
	}
	shares := d.newDataSheet(sharesName, "The domestic share of equity in each quarter", columns...)
	holdings := newHoldingsSheet(d, o.Holdings)
	counts := fmt.Sprintf("IF(AND(A#>=%s,A#<=%s),1,0)", onSheet(derivationName, first), onSheet(derivationName, last))
	for _, q := range o.Quarters {
		listedRow := holdings.market(q.Quarter, true)
		holdings.market(q.Quarter, false)
		cells := []cell{
			document.Day.Of(float64(q.Quarter.End())),
			computed(identifier, counts, oneIf(from <= q.Quarter && q.Quarter <= to)),
		}
		for _, m := range scopedMeasures() {
			cells = append(cells, m.share(q, listedRow))
		}
		shares.add(cells...)
	}

	isClean := d.textCount(first, last, holdings.columns(columnLetters(firstHolder), holdings.lastColumn()))
	d.write()
	d.head("Measure", "θ: the mean share", "Quarters")
	for i, m := range scopedMeasures() {
		var mean *float64
		quarters := 0
		if at := slices.IndexFunc(o.Used, func(r utilisation.ShareRange) bool { return r.Measure == m.name() }); at >= 0 {
			mean = &o.Used[at].Mean
			quarters = o.Used[at].Quarters
		}
		values := shares.column(columnLetters(2 + i))
		count := fmt.Sprint("C", d.row()+1)
		meanFormula := onlyIf("AND("+isClean+","+count+">0)", fmt.Sprintf("SUMIF(%s,1,%s)/%s", shares.column("B"), values, count))
		countFormula := fmt.Sprintf("SUMPRODUCT(%s*ISNUMBER(%s))", shares.column("B"), values)
		label := fmt.Sprintf("%s: %s", m.heading(), m.definition)
		counted := computed(document.Count, countFormula, float64(quarters))
		address := d.labelled(label, optional(ratio, meanFormula, mean), counted)
		d.provide(lines.OwnershipID(m.name()), address)
	}
	d.say(fmt.Sprintf("A is all holders; W the rest of the world; E households, pension funds and life insurers; "+
		"and G government. The data are on the sheet “%s”, and “%s” has each quarter's shares. "+
		"All equity needs both markets.", holdingsName, sharesName))
}

// holdingsSheet has a row for each quarter and market, and a column for each holder.
type holdingsSheet struct {
	*dataSheet
	holders     []string // the rest of the world, the three eligible sectors, government, and then the others
	governments int
	amounts     map[holdingKey]float64
}

type holdingKey struct {
	quarter  market.Quarter
	isListed bool
	holder   string
}

var singledOut = []string{utilisation.RestOfWorld, utilisation.Households, utilisation.PensionFunds, utilisation.LifeInsurers}

func newHoldingsSheet(d *derivation, holdings []utilisation.Holding) *holdingsSheet {
	s := &holdingsSheet{amounts: map[holdingKey]float64{}}
	var governments, others []string
	for _, h := range holdings {
		holder := strings.ToLower(h.Holder)
		if h.Amount != 0 || h.Blanks == 0 { // or else nothing was published
			s.amounts[holdingKey{quarter: h.Quarter, isListed: h.Listed, holder: holder}] += h.Amount
		}
		if strings.HasSuffix(holder, "government") {
			governments = append(governments, holder)
		} else if !slices.Contains(singledOut, holder) {
			others = append(others, holder)
		}
	}
	slices.Sort(governments)
	slices.Sort(others)
	governments = slices.Compact(governments)
	s.governments = len(governments)
	s.holders = slices.Concat(singledOut, governments, slices.Compact(others))

	columns := []column{
		narrow("Quarter to"), narrow("Market"),
		wide("All holders, A"), wide("Foreign, W"), wide("Eligible, E"), wide("Government, G"),
	}
	for _, holder := range s.holders {
		columns = append(columns, wide(prose.Capitalised(holder)))
	}
	s.dataSheet = d.newDataSheet(holdingsName, "Australian equity by holder, summed over issuers", columns...)
	return s
}

func (s *holdingsSheet) lastColumn() string { return columnLetters(firstHolder + len(s.holders) - 1) }

// market writes a quarter's holdings of listed or unlisted equity after their totals, and returns its row.
func (s *holdingsSheet) market(quarter market.Quarter, isListed bool) int {
	var inputs []cell
	for _, holder := range s.holders {
		if amount, has := s.amounts[holdingKey{quarter: quarter, isListed: isListed, holder: holder}]; has {
			inputs = append(inputs, input(dollars, amount))
		} else {
			inputs = append(inputs, maybeInput(dollars, nil))
		}
	}
	// total adds up some holders. If every one is needed, it is a dash where any is missing.
	total := func(from, count int, needsEach bool) cell {
		if count == 0 {
			return dollars.Of(0)
		}
		cells := fmt.Sprintf("%s#:%s#", columnLetters(firstHolder+from), columnLetters(firstHolder+from+count-1))
		formula := "SUM(" + cells + ")"
		if needsEach {
			formula = onlyIf(fmt.Sprintf("COUNT(%s)=%d", cells, count), formula)
		}
		sum := 0.0
		for _, c := range inputs[from : from+count] {
			if c.Value != nil {
				sum += *c.Value
			} else if needsEach {
				return optional(dollars, formula, nil)
			}
		}
		return computed(dollars, formula, sum)
	}
	name := "Unlisted"
	if isListed {
		name = "Listed"
	}
	cells := []cell{
		document.Day.Of(float64(quarter.End())),
		text(name),
		total(0, len(s.holders), false),
		total(0, 1, true),
		total(1, len(singledOut)-1, true),
		total(len(singledOut), s.governments, false),
	}
	return s.add(append(cells, inputs...)...)
}

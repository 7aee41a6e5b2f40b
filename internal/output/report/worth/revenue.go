package worth

import (
	"fmt"
	"math"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/valuation"
)

const (
	perCustomerHeading = "Per customer a year"
	// mostNetworkColumns is how many networks can have a column each on a printed page.
	mostNetworkColumns = 4
)

// Revenue is the networks' allowed revenue at several γs, as a report shows it.
type Revenue struct {
	networks valuation.Networks
	basis    valuation.Basis
	totals   []valuation.Total       // the first is the one that the others are compared with
	results  []valuation.ModelResult // of the networks, in their order
}

// NewRevenue prepares the totals of at least one network. Beside a decision it leaves out the ends of the main range.
func NewRevenue(networks valuation.Networks, totals []valuation.Total, results []valuation.ModelResult) Revenue {
	r := Revenue{networks: networks, basis: *networks.Basis(), totals: totals}
	if r.hasDecision() {
		r.totals = slices.DeleteFunc(slices.Clone(totals), func(t valuation.Total) bool { return t.Kind.IsEnd() })
	}
	for _, m := range networks {
		if i := slices.IndexFunc(results, func(v valuation.ModelResult) bool { return v.Model.SameAs(m) }); i >= 0 {
			r.results = append(r.results, results[i])
		}
	}
	return r
}

func (r Revenue) hasDecision() bool {
	return len(r.totals) > 0 && r.totals[0].Kind == valuation.AtDecision
}

func (r Revenue) choices() (choices []valuation.Choice) {
	for _, t := range r.totals {
		choices = append(choices, t.Choice())
	}
	return choices
}

// valued returns the totals that have a revenue.
func (r Revenue) valued() []valuation.Total {
	return slices.DeleteFunc(slices.Clone(r.totals), func(t valuation.Total) bool { return t.Revenue == nil })
}

// subject names the networks, and says if they are made up.
func (r Revenue) subject() string {
	noun := "network"
	if r.basis.MadeUp {
		noun = "made-up network"
	}
	if len(r.networks) == 1 {
		return fmt.Sprintf("the %s “%s”", noun, r.networks[0].Name)
	}
	return "the " + words.Spelled(len(r.networks), noun)
}

func (r Revenue) period() string {
	if r.basis.Years == 0 {
		return "over their own regulatory periods"
	}
	return "over " + words.Spelled(r.basis.Years, "year")
}

// Finding gives the revenue at the decision and its change from the γ in force, or else across the γs valued.
func (r Revenue) Finding() string {
	valued := r.valued()
	if len(valued) == 0 {
		return fmt.Sprintf("The revenue of %s cannot be calculated at any γ shown here.", r.subject())
	}
	first := valued[0]
	if first.Kind == valuation.AtDecision {
		const atDecision = "At the decision's γ of %s, the allowed revenue of %s is %s (nominal) %s."
		finding := fmt.Sprintf(atDecision, doc.Short.Format(first.Gamma), r.subject(), doc.Millions.Format(*first.Revenue), r.period())
		if len(valued) > 1 && valued[1].Kind == valuation.AtInForce {
			gap := difference(*first.Revenue - *valued[1].Revenue)
			finding += fmt.Sprintf(" That is %s at the γ of %s now in force.", gap, doc.Short.Format(valued[1].Gamma))
			movesWithGamma := (*first.Revenue-*valued[1].Revenue)*(first.Gamma-valued[1].Gamma) >= 0
			if r.basis.MovesWithTheta && movesWithGamma {
				finding += " Here θ also moves the rate of return, and the γ in force is valued at the model's own F."
			}
		}
		return finding
	}
	ends := slices.DeleteFunc(slices.Clone(valued), func(t valuation.Total) bool { return !t.Kind.IsEnd() })
	if len(ends) > 0 {
		valued = ends
	}
	var headlines []valuation.Headline
	for _, t := range valued {
		headlines = append(headlines, valuation.Headline{Point: t.Choice().Point, Value: *t.Revenue})
	}
	return Finding(fmt.Sprintf("nominal revenue of %s %s", r.subject(), r.period()), headlines)
}

// Finding says what a model's measure is at the lowest γ of some valuations, and how it differs at the highest.
func Finding(measure string, valued []valuation.Headline) string {
	low := valued[0]
	high := valued[0]
	for _, h := range valued {
		if h.Gamma < low.Gamma {
			low = h
		}
		if h.Gamma > high.Gamma {
			high = h
		}
	}
	format := doc.Short.Format
	if format(low.Gamma) == format(high.Gamma) {
		format = doc.Ratio.Format
	}
	finding := fmt.Sprintf("At a γ of %s, the %s is %s.", format(low.Gamma), measure, doc.Millions.Format(low.Value))
	if low.Gamma == high.Gamma {
		return finding
	}
	return finding + fmt.Sprintf(" At %s it is %s.", format(high.Gamma), change(high.Value-low.Value))
}

// halfADollar is the least difference that is shown as one.
const halfADollar = 0.5

// change words a difference in dollars: "$47.3m lower".
func change(gap float64) string {
	switch {
	case math.Abs(gap) < halfADollar:
		return "the same"
	case gap < 0:
		return doc.Millions.Format(-gap) + " lower"
	}
	return doc.Millions.Format(gap) + " higher"
}

// difference is change, ready for what it is compared with.
func difference(gap float64) string {
	if math.Abs(gap) < halfADollar {
		return "the same as"
	}
	return change(gap) + " than"
}

func notValued(name string, gamma float64) string {
	if gamma < 0 || gamma > 1 {
		return fmt.Sprintf("“%s” is not valued, because its γ of %s is outside 0 to 1.", name, doc.Ratio.Format(gamma))
	}
	return fmt.Sprintf("“%s” is not valued, because its θ gives a model an impossible rate of return.", name)
}

// Tables are the table of revenue and, where its columns and notes cannot describe them, a table of the networks.
func (r Revenue) Tables() []*doc.Table {
	tables := []*doc.Table{r.revenueTable()}
	valued := r.valued()
	if len(valued) == 0 {
		return tables
	}
	someLackCustomers := r.basis.Customers == nil && r.anyHasCustomers()
	if len(r.networks) > mostNetworkColumns || r.basis.Years == 0 || !sharesOneReturn(valued[0]) || someLackCustomers {
		tables = append(tables, r.networksTable(valued))
	}
	return tables
}

func (r Revenue) anyHasCustomers() bool {
	return slices.ContainsFunc(r.basis.Networks, func(n valuation.NetworkBasis) bool { return n.Customers != nil })
}

// sharesOneReturn reports whether every network has the same rate of return in a total.
func sharesOneReturn(t valuation.Total) bool {
	first := t.Networks[0]
	return !slices.ContainsFunc(t.Networks, func(n valuation.NetworkRevenue) bool {
		return n.WACC != first.WACC || n.CostOfEquity != first.CostOfEquity
	})
}

func (r Revenue) revenueTable() *doc.Table {
	t := doc.NewTable("revenue", "Allowed revenue "+r.period())
	valued := r.valued()
	hasColumns := len(r.networks) > 1 && len(r.networks) <= mostNetworkColumns
	showsReturn := r.basis.MovesWithTheta && !slices.ContainsFunc(valued, func(t valuation.Total) bool { return !sharesOneReturn(t) })
	for i, total := range valued {
		unlessFirst := func(change doc.Cell) doc.Cell {
			if i == 0 {
				return doc.Blank()
			}
			return change
		}
		row := t.NewRow()
		row.Put("Valued at", doc.Text(total.Name))
		row.Put("γ", doc.Ratio.Of(total.Gamma))
		if showsReturn {
			row.Put("Rate of return", doc.Percent.Of(total.Networks[0].WACC))
		}
		if hasColumns {
			for k, n := range total.Networks {
				row.Put(networkHeading(k), doc.Millions.Of(n.Revenue))
			}
		}
		row.Put("Total", doc.Millions.Maybe(total.Revenue))
		if len(valued) > 1 {
			row.Put("Change", unlessFirst(doc.MillionsChange.Of(*total.Revenue-*valued[0].Revenue)))
		}
		if total.PerCustomer != nil {
			row.Put(perCustomerHeading, doc.Cents.Maybe(total.PerCustomer))
		}
		if total.PerCustomer != nil && len(valued) > 1 {
			row.Put("Change per customer", unlessFirst(signedCents(*total.PerCustomer-*valued[0].PerCustomer)))
		}
	}
	for k, m := range r.networks {
		if hasColumns && len(valued) > 0 {
			t.Retitle(networkHeading(k), m.Name)
		}
	}
	r.addNotes(t, valued)
	return t
}

// signedCents shows a change in dollars and cents with its sign, as changes in millions are shown.
func signedCents(gap float64) doc.Cell {
	const halfACent = 0.005
	sign := ""
	if gap >= halfACent {
		sign = "+"
	} else if gap <= -halfACent {
		sign = "−"
	}
	return doc.Formatted(sign+doc.Cents.Format(math.Abs(gap)), gap)
}

// networkHeading is a column's name for programs, since two networks may share a name.
func networkHeading(position int) string { return fmt.Sprint("Network ", position+1) }

func (r Revenue) addNotes(t *doc.Table, valued []valuation.Total) {
	if len(valued) > 0 {
		t.Note("%s", r.basisNote(valued))
		t.Note("%s", r.returnNote(valued[0]))
	}
	for _, total := range r.totals {
		if total.Revenue == nil {
			t.Note("%s", notValued(total.Name, total.Gamma))
		}
	}
	if note := r.undepreciatedNote(); note != "" {
		t.Note("%s", note)
	}
	for _, v := range r.results {
		t.Warn(v.NamedWarnings()...)
	}
}

func (r Revenue) basisNote(valued []valuation.Total) string {
	note := "Dollars are nominal and undiscounted."
	if len(valued) > 1 {
		note += " Changes are from the first row, before rounding."
	}
	if r.basis.Customers != nil {
		return note + fmt.Sprintf(" Revenue per customer is the yearly average for %s customers.", doc.Count.Format(*r.basis.Customers))
	}
	var lacking []string
	for _, n := range r.basis.Networks {
		if n.Customers == nil {
			lacking = append(lacking, "“"+n.Name+"”")
		}
	}
	if len(lacking) == len(r.networks) {
		return note
	}
	return note + " There is no total per customer, because no number of customers is given for " + words.Listed(lacking) + "."
}

func (r Revenue) returnNote(first valuation.Total) string {
	const definition = "the nominal vanilla WACC in the first year"
	if r.basis.MovesWithTheta {
		return "The rate of return is " + definition + ". It rises with θ, because the value of credits is added to the " +
			"market risk premium. That offsets part of the saving in tax, so revenue depends on F as well as γ."
	}
	if !sharesOneReturn(first) {
		return "The networks do not all have the same rate of return (" + definition + "). None changes with γ."
	}
	n := first.Networks[0]
	const fixed = "The rate of return is %s (%s), with a cost of equity of %s. It does not change with γ."
	return fmt.Sprintf(fixed, doc.Percent.Format(n.WACC), definition, doc.Percent.Format(n.CostOfEquity))
}

// undepreciatedNote names each class that is not depreciated, once however many networks have it.
func (r Revenue) undepreciatedNote() string {
	var classes []string
	for _, m := range r.networks {
		for _, class := range m.Undepreciated() {
			if !slices.Contains(classes, class) {
				classes = append(classes, class)
			}
		}
	}
	return undepreciatedNote(classes)
}

func undepreciatedNote(classes []string) string {
	if classes == nil {
		return ""
	}
	return "Asset classes that are not depreciated: " + strings.Join(classes, "; ") + "."
}

// networksTable has a row for each network, and a column for each of the first few γs.
// Those columns give the revenue per customer where the table of revenue already has each network's dollars.
func (r Revenue) networksTable(valued []valuation.Total) *doc.Table {
	title := "Each network's allowed revenue"
	shown := valued[:min(len(valued), mostNetworkColumns)]
	cell := func(n valuation.NetworkRevenue) doc.Cell { return doc.Millions.Of(n.Revenue) }
	switch {
	case len(r.networks) > mostNetworkColumns:
	case r.anyHasCustomers():
		title = "Each network's yearly revenue per customer"
		cell = func(n valuation.NetworkRevenue) doc.Cell { return doc.Cents.Maybe(n.PerCustomer) }
	default:
		title = "Each network's period and rate of return"
		shown = nil
	}
	t := doc.NewTable("networks", title)
	for k, n := range r.basis.Networks {
		row := t.NewRow()
		row.Put("Network", doc.Text(n.Name))
		row.Put("Years", doc.Whole(n.Years))
		row.Put("Rate of return", doc.Percent.Of(valued[0].Networks[k].WACC))
		for i, total := range shown {
			row.Put(fmt.Sprint("Revenue ", i+1), cell(total.Networks[k]))
		}
	}
	for i, total := range shown {
		t.Retitle(fmt.Sprint("Revenue ", i+1), total.Name)
	}
	if r.basis.MovesWithTheta {
		t.Note("The rates of return are those at “%s”.", valued[0].Name)
	}
	if shown != nil && len(shown) < len(valued) {
		t.Note("The table of revenue by network, in the workbook, has every γ.")
	}
	return t
}

// ByNetwork lists every network at every γ, for the workbook and for CSV.
func (r Revenue) ByNetwork() *doc.Table {
	t := doc.NewTable("revenue-by-network", "Revenue by network")
	for _, total := range r.valued() {
		for k, n := range total.Networks {
			row := t.NewRow()
			row.Put("Valued at", doc.Text(total.Name))
			row.Put("γ", doc.Ratio.Of(total.Gamma))
			row.Put("Network", doc.Text(n.Name))
			row.Put("Years", doc.Whole(r.basis.Networks[k].Years))
			row.Put("Rate of return", doc.Percent.Of(n.WACC))
			row.Put("Revenue", doc.Dollars.Of(n.Revenue))
			row.Put(perCustomerHeading, doc.Cents.Maybe(n.PerCustomer))
		}
	}
	return t
}

package tax

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// accountTable has the pooled rate, and then some firms with the pooled rate of the others.
func accountTable(a *sections.AccountsResult, firms []utilisation.Payout) *doc.Table {
	t := doc.NewTable("accounts", "Distribution from company accounts")
	t.Added = 1
	add := func(name doc.Cell, p utilisation.Payout, without doc.Cell) {
		row := t.NewRow()
		row.Put("Company", name)
		row.Put("From", doc.Text(p.From.String()))
		row.Put("To", doc.Text(p.To.String()))
		row.Put("Credits distributed", doc.Dollars.Of(p.Distributed))
		row.Put("Rise in balance", doc.Dollars.Of(p.Rise))
		row.Put("Distribution rate", doc.Ratio.Maybe(p.Rate))
		row.Put("F without it", without)
	}
	add(doc.Cell{Text: "pooled", Words: "All together"}, a.Pooled, doc.Blank())
	for _, firm := range firms {
		add(doc.Cell{Text: firm.Code, Words: firmName(a, firm.Code)}, firm, doc.Ratio.Maybe(a.RateWithout(firm.Code)))
	}
	if a.Window.SetBy == sections.TaxWindow && !warning.Has(a.WarningDetails, warning.AccountsFollowTaxWindow) {
		t.Note("The years set for the tax statistics, %s to %s, also apply to the accounts.", a.Window.From, a.Window.To)
	}
	return t.Warn(a.WarningDetails...)
}

// firmName gives a firm's code with its name and its earlier codes, where they are known.
func firmName(a *sections.AccountsResult, code string) string {
	if a.Sample == nil {
		return code
	}
	name := strings.TrimSpace(code + " " + a.Sample.Listing(code).Name)
	if old := a.Sample.OldCodes(code); old != nil {
		name += " (formerly " + strings.Join(old, ", ") + ")"
	}
	return name
}

// exclusionTable gives each exclusion's reason, and F with its firms put back.
func exclusionTable(a *sections.AccountsResult) *doc.Table {
	t := doc.NewTable("account-exclusions", "Companies excluded from the accounts")
	if a.WithExcluded == nil {
		return t
	}
	all := utilisation.AccountRates{Firms: a.WithExcluded.Firms, Pooled: a.WithExcluded.Pooled}
	for _, x := range a.Exclusions {
		stillOut := slices.DeleteFunc(excludedFirms(a), func(firm string) bool { return slices.Contains(x.Firms, firm) })
		row := t.NewRow()
		row.Put("Excluded", doc.Text(x.Subject))
		row.Put("Companies", doc.Text(cmp.Or(strings.Join(x.Firms, ", "), "none")))
		row.Put("Reason", doc.Text(x.Reason))
		row.Put("F with them", doc.Ratio.Maybe(all.RateWithout(stillOut...)))
	}
	return t.Note("F is %s with every exclusion, and %s with none.", doc.Ratio.Maybe(a.Pooled.Rate), doc.Ratio.Maybe(all.Pooled.Rate))
}

func excludedFirms(a *sections.AccountsResult) (firms []string) {
	for _, x := range a.Exclusions {
		firms = append(firms, x.Firms...)
	}
	return firms
}

// accountYearsTable lists the years that F adds up.
func accountYearsTable(a *sections.AccountsResult) *doc.Table {
	return doc.Tabulate("account-years", "Franking accounts by company and year", a.Years, func(row doc.Row, y utilisation.Account) {
		row.Put("Company", doc.Text(y.Code))
		row.Put("Year", doc.Text(y.Year.String()))
		row.Put("Opening balance", doc.Dollars.Of(y.Opening))
		row.Put("Closing balance", doc.Dollars.Of(y.Closing))
		row.Put("Credits distributed", doc.Dollars.Of(y.Distributed))
	})
}

func companies(n int) string {
	if n == 1 {
		return "1 company"
	}
	return doc.Whole(n).String() + " companies"
}

// largestFirmSentence says how far F depends on any one firm, or is "" where no firm can be left out.
func largestFirmSentence(a *sections.AccountsResult) string {
	var largest sections.RateWithoutFirm
	shift := -1.0
	for _, firm := range a.WithoutEach {
		if firm.Rate != nil && math.Abs(*firm.Rate-*a.Pooled.Rate) > shift {
			largest = firm
			shift = math.Abs(*firm.Rate - *a.Pooled.Rate)
		}
	}
	switch {
	case largest.Rate == nil:
		return ""
	case shift < 0.01:
		return "No single company moves F by as much as 0.01."
	}
	return fmt.Sprintf("The company that matters most is %s: without it, F would be %s.", largest.Code, twoPlaces(*largest.Rate))
}

// exclusionSentence says what the study's exclusions do to F, or is "" where they take out no firm.
func exclusionSentence(a *sections.AccountsResult) string {
	if a.WithExcluded == nil || len(a.WithExcluded.Firms) == len(a.Firms) || a.WithExcluded.Pooled.Rate == nil {
		return ""
	}
	excluded := len(a.WithExcluded.Firms) - len(a.Firms)
	subject := companies(excluded)
	if firms := excludedFirms(a); len(firms) == excluded && excluded <= 3 {
		subject = sample.FirstFew(firms)
	}
	return fmt.Sprintf("The study excludes %s; with no exclusions, F would be %s.", subject, twoPlaces(*a.WithExcluded.Pooled.Rate))
}

func accountsPart(s *doc.Section, a *sections.AccountsResult) {
	const mostShown = 50
	s.Subheading("From company accounts")
	if a.Pooled.Rate != nil {
		created := fmt.Sprintf("From %s to %s, the companies distributed %s of credits, and their franking balances %s.",
			a.Pooled.From, a.Pooled.To, doc.Millions.Format(a.Pooled.Distributed), roseOrFell(a.Pooled.Rise))
		sayAll(s, created, largestFirmSentence(a), exclusionSentence(a))
	}
	bySize := slices.SortedStableFunc(slices.Values(a.Firms), func(x, y utilisation.Payout) int {
		return cmp.Compare(y.Distributed, x.Distributed)
	})
	shown := mostShown
	if len(bySize) > mostShown { // too many to read, so the largest stand for them
		shown = 20
	}
	s.Show(exclusionTable(a), accountTable(a, bySize).First(1+shown, words.InWorkbook))
	s.Attach(words.Listing("Accounts by year", accountYearsTable(a)))
}

func roseOrFell(change float64) string {
	switch {
	case change > 0:
		return "rose by " + doc.Millions.Format(change)
	case change < 0:
		return "fell by " + doc.Millions.Format(-change)
	}
	return "did not change"
}

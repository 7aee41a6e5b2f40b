package tax

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// accountTable has the pooled rate, and then each firm with the pooled rate of the others.
func accountTable(a *sections.AccountsResult) *doc.Table {
	t := doc.NewTable("accounts", "Distribution from company accounts")
	t.Added = 1
	addFirms(t, a, a.Firms, true)
	if note := taxWindowNote(a); note != "" {
		t.Note("%s", note)
	}
	return t.Warn(a.WarningDetails...)
}

// addFirms adds a row for all the firms together, and then one for each of those given.
func addFirms(t *doc.Table, a *sections.AccountsResult, firms []utilisation.Payout, withYears bool) {
	add := func(name doc.Cell, p utilisation.Payout, without doc.Cell) {
		row := t.NewRow()
		row.Put("Company", name)
		if withYears {
			row.Put("From", doc.Text(p.From.String()))
			row.Put("To", doc.Text(p.To.String()))
		}
		row.Put("Credits distributed", doc.Millions.Of(p.Distributed))
		row.Put("Rise in balance", doc.Millions.Of(p.Rise))
		row.Put("Distribution rate", doc.Ratio.Maybe(p.Rate))
		row.Put("F without it", without)
	}
	add(doc.Cell{Text: "pooled", Words: "All together"}, a.Pooled, doc.Blank())
	for _, firm := range firms {
		add(doc.Cell{Text: firm.Code, Words: firmName(a, firm.Code)}, firm, doc.Ratio.Maybe(a.RateWithout(firm.Code)))
	}
}

// taxWindowNote says that the tax statistics' window applies to the accounts, unless a warning says so.
func taxWindowNote(a *sections.AccountsResult) string {
	if a.Window.SetBy != sections.TaxWindow || warning.Has(a.WarningDetails, warning.AccountsFollowTaxWindow) {
		return ""
	}
	return "The choice of years for the tax statistics also applies to the accounts."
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
	const note = "F is %s with every exclusion, and %s with none."
	return t.Note(note, doc.Ratio.Maybe(a.Pooled.Rate), doc.Ratio.Maybe(all.Pooled.Rate))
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
	return fmt.Sprintf("The company that matters most is %s: without it, F would be %s.", largest.Code, words.TwoPlaces(*largest.Rate))
}

// exclusionSentence says what the study's exclusions do to F, or is "" where they exclude no firm.
func exclusionSentence(a *sections.AccountsResult) string {
	if a.WithExcluded == nil || len(a.WithExcluded.Firms) == len(a.Firms) || a.WithExcluded.Pooled.Rate == nil {
		return ""
	}
	excluded := len(a.WithExcluded.Firms) - len(a.Firms)
	subject := companies(excluded)
	if firms := excludedFirms(a); len(firms) == excluded && excluded <= 3 {
		subject = words.Listed(firms)
	}
	rate := words.TwoPlaces(*a.WithExcluded.Pooled.Rate)
	return fmt.Sprintf("The study excludes %s; with no exclusions, F would be %s.", subject, rate)
}

func accountsPart(s *doc.Section, r *study.Result) {
	const mostShown = 10
	a := r.Utilisation.Accounts
	s.Subheading("From company accounts")
	if a.Pooled.Rate != nil {
		years := fmt.Sprintf("From %s to %s", a.Pooled.From, a.Pooled.To)
		if a.Pooled.From == a.Pooled.To {
			years = "In " + a.Pooled.From.String()
		}
		created := fmt.Sprintf("%s, %s of credits were distributed, and franking balances %s.",
			years, doc.Millions.Format(a.Pooled.Distributed), roseOrFell(a.Pooled.Rise))
		sayAll(s, created, largestFirmSentence(a), exclusionSentence(a))
	}
	sayAll(s, taxWindowNote(a))
	for _, caveat := range warning.Sentences(a.WarningDetails, warning.Warning.ForReader) {
		s.Say("%s", caveat)
	}
	exclusions := exclusionTable(a)
	exclusions.Notes = nil // the paragraph above gives F with no exclusions
	s.Show(exclusions)
	if len(a.Firms) == 0 {
		return
	}
	bySize := slices.SortedStableFunc(slices.Values(a.Firms), func(x, y utilisation.Payout) int {
		return cmp.Compare(y.Distributed, x.Distributed)
	})
	yearsDiffer := slices.ContainsFunc(a.Firms, func(p utilisation.Payout) bool {
		return p.From != a.Pooled.From || p.To != a.Pooled.To
	})
	every := doc.NewTable("accounts", "Distribution from company accounts")
	addFirms(every, a, bySize, yearsDiffer)
	if len(bySize) <= mostShown {
		s.Show(every)
	} else {
		largest := doc.NewTable("largest-accounts", "The ten companies that distributed most")
		addFirms(largest, a, bySize[:mostShown], yearsDiffer)
		s.Show(largest)
		s.Fold("All "+companies(len(bySize))+", with F without each", every)
	}
	// With a γ to derive, the workbook's formulas have a sheet of these years.
	if r.Gamma == nil || r.Gamma.Choices == nil {
		s.Attach(words.Listing("Franking accounts", accountYearsTable(a)))
	}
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

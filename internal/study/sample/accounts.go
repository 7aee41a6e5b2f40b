package sample

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// Accounts are the company franking accounts as a study takes them: each firm under its latest code, with the
// study's window and exclusions.
type Accounts struct {
	All        []utilisation.Account // of every firm and year, in that order
	From, To   market.IncomeYear     // the window
	Exclusions []AccountExclusion
	Warnings   []warning.Warning

	directory *Sample // it knows the firms' codes, sectors and countries, and has no events
}

// AccountExclusion is one of the study's exclusions, with the firms that it removes from the accounts.
type AccountExclusion struct {
	Subject string   `json:"subject"`
	Reason  string   `json:"reason"`
	Firms   []string `json:"firms"`
}

// ChooseAccounts applies the study's window and exclusions to the accounts, of which there must be some.
// It reads no prices, so that a command that loads none gets the same firms.
func ChooseAccounts(in evidence.Inputs, u settings.UtilisationSettings) (*Accounts, error) {
	codes := market.NewCodes(in.Market.CodeChanges, nil)
	a := &Accounts{}
	a.All, a.Warnings = accountsByFirm(in.Accounts, codes, in.Market.CodeChanges)

	known := firms{codes: codes, listed: map[string]market.Firm{}, known: map[string]bool{}, hasList: len(in.Market.Firms) > 0}
	for _, account := range a.All {
		known.known[account.Code] = true
	}
	known.addList(in.Market.Firms)
	a.directory = &Sample{firms: known}

	a.chooseWindow(u)
	return a, a.exclude(u.AccountExclusions())
}

// filedAccount is a year of a firm's accounts, with the code that it was filed under.
type filedAccount struct {
	utilisation.Account
	filedAs string
}

// accountsByFirm puts each firm under its latest code, and counts a year that is filed under two of its codes once.
func accountsByFirm(
	accounts []utilisation.Account,
	codes market.Codes,
	changes []market.CodeChange,
) (byFirm []utilisation.Account, warnings []warning.Warning) {
	rows := underLatestCodes(accounts, codes, changes)
	var conflicts []string
	firmYear := func(row filedAccount) market.Notice { return market.Notice{Code: row.Code, Date: row.Year.End()} }
	for _, copies := range lists.GroupBy(rows, firmYear) {
		ownCode := codeOn(codes, copies[0].Code, copies[0].Year.End())
		used := copies[max(0, slices.IndexFunc(copies, func(row filedAccount) bool { return row.filedAs == ownCode }))]
		for _, other := range copies {
			if differ(used.Account, other.Account) {
				conflicts = append(conflicts, fmt.Sprintf("%s and %s in %s", used.filedAs, other.filedAs, used.Year))
				continue
			}
			used.Opening = orIfUnknown(used.Opening, other.Opening)
			used.Distributed = orIfUnknown(used.Distributed, other.Distributed)
		}
		byFirm = append(byFirm, used.Account)
	}
	slices.SortFunc(byFirm, compareAccounts)
	if conflicts != nil {
		warnings = append(warnings, warning.New(warning.ConflictingAccounts, warning.Text("years", FirstFew(conflicts))))
	}
	return byFirm, warnings
}

func compareAccounts(a, b utilisation.Account) int {
	return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.Year, b.Year))
}

// underLatestCodes gives a year to the firm that had its code when the year began. Where a firm's accounts run on
// unbroken under a code that it gave up and no other firm took, they stay that firm's.
func underLatestCodes(accounts []utilisation.Account, codes market.Codes, changes []market.CodeChange) []filedAccount {
	accounts = slices.SortedFunc(slices.Values(accounts), compareAccounts)
	firmOf := market.FirmsOf(codes, accounts, func(a *utilisation.Account) (*string, market.Date) { return &a.Code, a.Year.Start() })
	lastTaken := map[string]market.Date{}
	for _, change := range changes {
		if change.OldCode != change.NewCode {
			lastTaken[change.NewCode] = max(lastTaken[change.NewCode], change.Date)
		}
	}
	rows := make([]filedAccount, len(accounts))
	for i, a := range accounts {
		rows[i] = filedAccount{Account: a, filedAs: a.Code}
		rows[i].Code = firmOf(a.Code, a.Year.Start())
		runsOn := i > 0 && rows[i-1].filedAs == a.Code && rows[i-1].Year == a.Year-1
		if runsOn && rows[i].Code == a.Code && lastTaken[a.Code] == 0 {
			rows[i].Code = rows[i-1].Code
		}
	}
	return rows
}

// codeOn returns the code that a firm had on a date.
func codeOn(codes market.Codes, firm string, on market.Date) string {
	for _, change := range codes.ChangesOf(firm) {
		if change.Date > on {
			return change.OldCode
		}
	}
	return firm
}

// differ reports whether two copies of a year disagree on a figure that both give.
func differ(a, b utilisation.Account) bool {
	disagree := func(x, y float64) bool { return math.Abs(x-y) > 1e-9*math.Abs(x) }
	return disagree(a.Opening, b.Opening) || disagree(a.Closing, b.Closing) || disagree(a.Distributed, b.Distributed)
}

func orIfUnknown(value, other float64) float64 {
	if math.IsNaN(value) {
		return other
	}
	return value
}

func (a *Accounts) chooseWindow(u settings.UtilisationSettings) {
	var first, last market.IncomeYear
	for _, account := range a.All {
		first = min(cmp.Or(first, account.Year), account.Year)
		last = max(last, account.Year)
	}
	a.From, a.To = u.AccountsWindow(first, last)
	loaded := warning.Period("loaded", first, last)
	if u.HasAccountsWindow() {
		if a.From < first || a.To > last {
			a.Warnings = append(a.Warnings, warning.New(warning.ShortAccounts, warning.Period("asked", a.From, a.To), loaded))
		}
		return
	}
	if len(utilisation.UsableAccounts(a.All, a.From, a.To)) < len(utilisation.UsableAccounts(a.All, 0, 0)) {
		a.Warnings = append(a.Warnings, warning.New(warning.AccountsFollowTaxWindow, warning.Period("window", a.From, a.To), loaded))
	}
}

func (a *Accounts) exclude(exclusions []settings.Exclusion) error {
	hasAccounts := func(x dropoff.Exclusion) bool { return a.directory.firms.known[x.Code] }
	var unmatched []string
	for _, x := range exclusions {
		resolved, warnings, err := a.directory.Resolve([]settings.Exclusion{x}, hasAccounts)
		if err != nil {
			return err
		}
		a.Warnings = append(a.Warnings, warnings...)
		taken := AccountExclusion{Subject: x.Subject(), Reason: x.Reason, Firms: []string{}}
		for _, firm := range resolved {
			if hasAccounts(firm) {
				taken.Firms = append(taken.Firms, firm.Code)
			} else {
				unmatched = append(unmatched, firm.Code)
			}
		}
		slices.Sort(taken.Firms)
		taken.Firms = slices.Compact(taken.Firms)
		a.Exclusions = append(a.Exclusions, taken)
	}
	if unmatched != nil {
		subject := warning.Text("subject", strings.Join(unmatched, ", "))
		a.Warnings = append(a.Warnings, warning.New(warning.UnmatchedAccountExclusion, subject))
	}
	var counted []string
	for _, account := range a.Counted() {
		counted = append(counted, account.Code)
	}
	a.Warnings = append(a.Warnings, a.directory.UnknownTraits(exclusions, counted, "years of accounts")...)
	return nil
}

func (a *Accounts) excludedFirms() map[string]bool {
	excluded := map[string]bool{}
	for _, x := range a.Exclusions {
		for _, firm := range x.Firms {
			excluded[firm] = true
		}
	}
	return excluded
}

// Included returns every year of the firms that the study does not exclude.
func (a *Accounts) Included() []utilisation.Account {
	excluded := a.excludedFirms()
	return slices.DeleteFunc(slices.Clone(a.All), func(account utilisation.Account) bool { return excluded[account.Code] })
}

// Counted returns the years that F is measured over, each with its opening balance.
func (a *Accounts) Counted() []utilisation.Account {
	return utilisation.UsableAccounts(a.Included(), a.From, a.To)
}

// Rates measures distribution over the window, for the firms that the study does not exclude.
func (a *Accounts) Rates() utilisation.AccountRates {
	return utilisation.FromAccounts(a.Included(), a.From, a.To)
}

// Listing returns what the list of firms says of one, which may be nothing.
func (a *Accounts) Listing(firm string) market.Firm { return a.directory.firms.listed[firm] }

// OldCodes returns the codes that a firm had before its latest.
func (a *Accounts) OldCodes(firm string) []string { return a.directory.oldCodes(firm) }

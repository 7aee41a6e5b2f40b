package simulate

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// Accounts returns made-up franking accounts for the market's firms that frank their dividends. A year's credits are
// those of the firm's dividends. Each firm distributes about 75% to 95% of the credits that it creates.
func Accounts(m market.Data, s Settings) (accounts []utilisation.Account) {
	random := rand.New(rand.NewPCG(s.Seed, accountsStream))
	credits := creditsByFirmAndYear(m)
	for _, code := range slices.Sorted(maps.Keys(credits)) {
		years := slices.Sorted(maps.Keys(credits[code]))
		payout := 0.75 + 0.2*random.Float64()
		balance := toThousands(credits[code][years[0]] * (1 + 2*random.Float64()))
		for _, year := range years {
			distributed := toThousands(credits[code][year])
			created := distributed / payout * (0.95 + 0.1*random.Float64())
			closing := toThousands(balance + max(0, created-distributed))
			accounts = append(accounts, utilisation.Account{
				Code:        code,
				Year:        year,
				Opening:     balance,
				Closing:     closing,
				Distributed: distributed,
			})
			balance = closing
		}
	}
	return accounts
}

func toThousands(dollars float64) float64 { return 1000 * math.Round(dollars/1000) }

// creditsByFirmAndYear adds up the credits on all of each firm's shares, whose number is its first cap over its first price.
func creditsByFirmAndYear(m market.Data) map[string]map[market.IncomeYear]float64 {
	shares := map[string]float64{}
	for _, c := range m.Caps {
		if bars := m.Prices[c.Code]; shares[c.Code] == 0 && len(bars) > 0 {
			shares[c.Code] = c.Value / bars[0].Close
		}
	}
	credits := map[string]map[market.IncomeYear]float64{}
	for _, d := range m.Dividends {
		if d.Credit() == 0 {
			continue
		}
		if credits[d.Code] == nil {
			credits[d.Code] = map[market.IncomeYear]float64{}
		}
		credits[d.Code][d.ExDate.IncomeYear()] += d.Credit() * shares[d.Code]
	}
	return credits
}

// AccountsFile returns the market's franking accounts as a CSV file.
func AccountsFile(m market.Data, s Settings) atomicfs.File {
	header := []string{"code", "year", "opening", "closing", "distributed"}
	return csvFile("franking-accounts.csv", s.String(), header, func(add func(...string)) {
		for _, a := range Accounts(m, s) {
			add(a.Code, a.Year.String(), number(a.Opening), number(a.Closing), number(a.Distributed))
		}
	})
}

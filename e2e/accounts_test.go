package e2e

import (
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestAnAnalystMeasuresFFromChosenCompaniesAndYears(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	Write(t, u.dir, "data/franking-accounts.csv", `code,year,opening,closing,distributed
BNK,2018-19,0,100,100
BNK,2019-20,100,200,100
OLD,2018-19,50,60,90
NEW,2018-19,50,60,90
NEW,2019-20,60,70,90
GAS,2018-19,10,40,70
GAS,2019-20,40,70,70
`)
	Write(t, u.dir, "data/code-changes.csv", "old_code,new_code,date\nOLD,NEW,2019-08-01\n")
	Write(t, u.dir, "data/firms.csv", "code,sector\nBNK,Banks\nNEW,Utilities\nGAS,Energy\n")
	Write(t, u.dir, "study.toml", "[[utilisation.exclude]]\nsectors = ['Banks']\nreason = 'Not like a network.'\n")
	type rate struct {
		Code string
		Rate float64 `json:"distribution_rate"`
	}
	accounts := decode[struct {
		Accounts struct {
			Pooled  rate
			Each    []rate                `json:"without_each_firm"`
			Without struct{ Pooled rate } `json:"without_exclusions"`
		}
	}](u, "estimate utilisation --data data --study study.toml").Accounts
	Near(t, "F", accounts.Pooled.Rate, 0.8, 1e-12)
	Near(t, "F with the bank", accounts.Without.Pooled.Rate, 0.65, 1e-12)
	Equal(t, "F without each", accounts.Each, []rate{{Code: "GAS", Rate: 0.9}, {Code: "NEW", Rate: 0.7}})

	text := func(line string) string { return strings.Join(strings.Fields(u.run(line)), " ") }
	Contains(t, text("estimate utilisation --data data --study study.toml --full"), "Not like a network.")
	Contains(t, text("estimate utilisation --data data --from 2019-20"), "limited to 2019-20 to 2019-20", "years for the tax statistics also applies")
}

func TestABreakInTheAccountsFailsAStrictCheck(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	Write(t, u.dir, "data/franking-accounts.csv", `code,year,opening,closing,distributed
AAA,2018-19,1100,1200,400
AAA,2019-20,5200,1300,400
BBB,2018-19,500,550,450
`)
	Contains(t, u.refused("ingest check --data data --strict"), "account_break AAA")
	Write(t, u.dir, "study.toml", "[checks]\naccept = ['account_break AAA']\n")
	u.run("ingest check --data data --strict --study study.toml")
}

func TestADecisionSaysWhatWentWrongWithItsAccounts(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	const (
		heading  = "code,year,opening,closing,distributed\n"
		decision = "[decision]\ndistribution = 'accounts'\ntheta = 0.5\n"
		command  = "estimate gamma --data data --study study.toml"
	)
	excluding := func(what string) {
		Write(t, u.dir, "study.toml", decision+"[[utilisation.exclude]]\n"+what+"\nreason = 'Not like a network.'\n")
	}
	Write(t, u.dir, "data/franking-accounts.csv", heading+"BNK,2018-19,0,100,100\nGAS,2018-19,10,40,70\n")
	Write(t, u.dir, "data/firms.csv", "code,sector\nBNK,Banks\nGAS,Energy\n")
	Write(t, u.dir, "data/ownership.csv", "quarter,market,holder,amount ($bn)\n2019-06,listed,Households,300\n"+
		"2019-06,listed,Pension funds,200\n2019-06,listed,Life insurance corporations,50\n2019-06,listed,Rest of world,400\n")
	for what, isWarned := range map[string]bool{"sectors = ['Bank']": true, "code = 'BKN'": true, "sectors = ['Banks']": false} {
		excluding(what)
		result := decode[struct{ Decision struct{ Warnings []string } }](u, command)
		warnings := strings.Join(result.Decision.Warnings, "\n")
		Equal(t, "whether the decision warns of "+what, strings.Contains(warnings, "the exclusion of"), isWarned)
	}

	excluding("sectors = ['Banks', 'Energy']")
	Contains(t, u.refused(command), "no firm that the study includes has a complete year")

	Write(t, u.dir, "study.toml", decision)
	Write(t, u.dir, "data/franking-accounts.csv", heading+"GAS,2018-19,1100,1200,400\nGAS,2019-20,5200,1300,400\n")
	Contains(t, u.refused(command), "balances fell by at least as much", "suspect figures in the accounts of GAS")
}

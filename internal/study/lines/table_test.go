package lines

import (
	"math"
	"os"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
	"example.com/gamma/utilisation"
)

func TestTheTableIsWhole(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range Table() {
		Equal(t, e.ID+" is repeated", seen[e.ID], false)
		Equal(t, e.ID+" has a family", e.Family != "", e.IsTheta())
		Equal(t, e.ID+" has a pairing", len(e.pairing) > 0, e.IsTheta())
		for _, id := range e.pairing {
			Equal(t, e.ID+" is paired with an F", builtIn(id).ID == id && !builtIn(id).IsTheta(), true)
		}
		seen[e.ID] = true
	}
	for _, measure := range utilisation.ShareMeasures() {
		Equal(t, measure+" has an id", seen["ownership-"+measure], true)
	}
}

// The manual gives an id itself, or its stem and the variant.
func TestTheManualListsEveryID(t *testing.T) {
	manual := string(Must(os.ReadFile("../../../docs/methods.md")))
	for _, e := range Table() {
		stem := e.ID
		for _, variant := range [][2]string{
			{"-listed", "-all"},
			{"-before-refunds", ""},
			{"simple-without-government", "simple"},
			{"refined-with-government", "refined"},
		} {
			if strings.Contains(manual, "`"+variant[0]+"`") && !strings.Contains(manual, "`"+stem+"`") {
				stem = strings.Replace(stem, variant[0], variant[1], 1)
			}
		}
		if !strings.Contains(manual, "`"+stem+"`") {
			t.Errorf("docs/methods.md lacks %s", e.ID)
		}
	}
}

func TestAQuotedFigureIsNeverTakenForOneBuiltIn(t *testing.T) {
	s := settings.Default()
	s.Gamma.Quoted = []settings.Quoted{quote(ShareFutures, 0.4), quote("dropoff-mine", 0.4)}
	for id, want := range map[string]Family{
		ShareFutures:         Quoted,
		"dropoff-mine":       Quoted,
		IndexFutures:         Derivatives,
		"dropoff-open-peers": DropOff,
		"investors-simple":   Utilisation,
		"unknown":            "",
	} {
		Equal(t, id, Lookup(s, id).Family, want)
	}
}

func TestOnlyTheWindowsInUseAreFitted(t *testing.T) {
	s := blank().Settings
	s.Method = release.Method2
	Equal(t, "by default", Windows(s), []dropoff.Window{dropoff.ClosePeers, dropoff.OpenPeers})
	s.Method = release.Method1
	Equal(t, "by the first method", Windows(s), nil)
	s = blank(settings.LineSettings{Theta: "dropoff-open-peers"}).Settings
	Equal(t, "for one line", Windows(s), []dropoff.Window{dropoff.OpenPeers})
}

func TestASourceInWords(t *testing.T) {
	r := withTax(withFit(blank()))
	r.Dropoff.Identification.EffectiveFirms = 3
	r.Futures = &sections.FuturesResult{Index: &futures.Result{
		Estimator:      regress.OLS,
		Trades:         9,
		Contracts:      2,
		Converged:      true,
		Theta:          r.Dropoff.Theta,
		Identification: dropoff.Identification{EffectiveFirms: 1},
	}}
	figures := r.Figures()
	for id, want := range map[string]string{
		"dropoff":    "drop-off regression on 10 events (model 4, MM, no constant)",
		IndexFutures: "futures on the index: 9 trades in 2 contracts (OLS)",
		"cumulative": "tax statistics, balance measure, 1987-88 to 2012-13",
	} {
		Equal(t, id, figures[id].SourceInWords(strings.ToUpper), want)
	}
	Equal(t, "the firms of the drop-off", figures["dropoff"].Identification.EffectiveFirms, 3)
	Equal(t, "the firms of futures", figures[IndexFutures].Identification.EffectiveFirms, 1)
}

func TestEachKindOfLineIsTakenWhereItsEvidenceIs(t *testing.T) {
	r := withTax(withFit(blank()))
	r.Utilisation.Tax.Dividend.RedemptionRate = new(0.6)
	g, _, err := Combine(*r)
	OK(t, err)
	gammas := map[string]float64{}
	for _, l := range g.Lines {
		gammas[l.Name] = math.Round(l.Gamma * 1e3)
	}
	Equal(t, "γ, in thousandths", gammas, map[string]float64{
		"Drop-off θ":                   280,
		"Drop-off θ/a":                 350,
		"Redemption, balance measure":  315,
		"Redemption, dividend measure": 300,
	})
}

package valuation_test

import (
	"io/fs"
	"strings"
	"testing"

	"example.com/gamma/data"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

func shipped(t *testing.T, name string, gammas ...float64) valuation.ModelResult {
	return Must(Must(job.ReadModel("example:valuations/"+name+".toml")).Value(t.Context(), gammas, "test", valuation.Evidence{}))
}

func TestMcKellyMatchesOfficer(t *testing.T) {
	const paperRounding = 0.002
	v := shipped(t, "mckelly").Cases[0].Perpetuity
	Near(t, "debt", v.Imputation.Debt/1e6, 35.904, paperRounding)
	Near(t, "cost of debt", 100*v.CostOfDebt, 14.316, paperRounding)
	Near(t, "cost of equity", 100*v.CostOfEquity, 17.7, 1e-9)
	for i, want := range map[int][2]float64{
		0: {20.570, 194.265}, 1: {12.548, 194.265}, 2: {16.559, 194.265}, 3: {17.075, 194.265}, 4: {16.043, 194.265},
		7: {25.631, 155.904}, 8: {15.635, 155.904}, 9: {16.921, 155.904},
	} {
		d := v.Definitions[i]
		Near(t, d.ID+" rate", 100*d.Rate, want[0], paperRounding)
		Near(t, d.ID+" value", d.Value/1e6, want[1], paperRounding)
	}
}

func TestHathawayTables3And5AndSimulation(t *testing.T) {
	c := shipped(t, "hathaway").Cases[0]
	v := c.Project
	Near(t, "classical debt plus equity", v.Classical.Value, 1_225_498, 1)
	Near(t, "imputation debt plus equity", v.Imputation.Value, 1_362_299, 1)
	Near(t, "gearing", v.Gearing, 0.29362, 5e-6)
	for i, want := range [][2]float64{
		{7.34, 1_224_889}, {6.94, 1_224_884},
		{7.34, 1_375_729}, {6.29, 1_337_001}, {7.55, 1_373_132}, {6.94, 1_381_226}, {5.88, 1_340_171}, {7.14, 1_378_426},
	} {
		Near(t, v.Definitions[i].ID+" rate", 100*v.Definitions[i].Rate, want[0], 0.005)
		Near(t, v.Definitions[i].ID+" value", v.Definitions[i].Value, want[1], 1)
	}
	Near(t, "perpetuity bias", v.PerpetuityBias, 0.0099, 5e-5)
	Near(t, "yearly reset over the benchmark", v.ResetValue/v.Imputation.Value, 1, 1e-9)
	Near(t, "simulated vanilla bias", c.Simulation.Definitions[2].Raw.Mean, 0.01, 0.001)
	for _, d := range c.Simulation.Definitions[2:] {
		if ignores := strings.Contains(d.Name, "ignored"); ignores != (d.Raw.Mean < -0.01 && d.Adjusted.Mean < -0.02) {
			t.Errorf("%s: %+v", d.Name, d)
		}
	}
}

func TestOnlyEquityMovesWithGamma(t *testing.T) {
	cases := shipped(t, "mckelly", 0.2, 0.6).Cases
	low, high := cases[0].Perpetuity, cases[1].Perpetuity
	if low.Imputation.Debt != high.Imputation.Debt || low.CostOfEquity != high.CostOfEquity || low.Imputation.Gearing <= high.Imputation.Gearing {
		t.Errorf("%+v against %+v", low.Imputation, high.Imputation)
	}
	curve := shipped(t, "network").Curve
	if len(curve) != 21 || curve[0].Value <= curve[20].Value || *curve[0].VanillaWACC-*curve[20].VanillaWACC > 1e-15 {
		t.Errorf("curve %+v", curve)
	}
	Near(t, "Monkhouse at its own γ", shipped(t, "monkhouse", 0.495).Cases[0].Value, shipped(t, "monkhouse").Cases[0].Value, 1e-6)
}

func TestImpossibleInputNamesTheField(t *testing.T) {
	for _, c := range [][4]string{
		{"mckelly", `tax_rate = "39%"`, `tax_rate = 30`, `tax_rate is 30; it must be 0 to 0.99 (for 30 per cent, write 0.3 or "30%")`},
		{"mckelly", `tax_rate = "39%"`, ``, "tax_rate is missing"},
		{"mckelly", `gamma = 0.5`, `gamma = nan`, "(gamma = nan)"},
		{"mckelly", `gamma = 0.5`, `gama = 0.5`, `did you mean "gamma"`},
		{"mckelly", `yield = "14.5%"`, `yeild = "14.5%"`, `did you mean "perpetuity.debt.yield"`},
		{"mckelly", `yield = "14.5%"`, `yield = 14.5`, `debt "Debentures": yield is 14.5`},
		{"mckelly", "risk_free = \"10.5%\"\nbeta = 1.2\nmarket_premium = \"6%\"", `cost = 0`, "cost of equity is zero"},
		{"mckelly", `39_960_000`, `1000`, "operating_income"},
		{"network", `gearing = "60%"`, `gearing = 1.2`, "gearing is 1.2"},
		{"network", `years = 5`, `years = 4`, "opex has 5 values"},
		{"determination", `life = 50`, `life = 0`, `"Lines and cables": life is 0`},
		{"determination", `[55e6, 50e6, 45e6, 45e6, 50e6]`, `[55e6, 50e6]`, `"Systems and vehicles": capex has 2 values`},
		{"determination", `tax_losses = 0 `, `depreciation = 1e8 `, "network.depreciation cannot be used"},
		{"determination", `last_revenue = 820e6`, `last_revenue = 0`, "last_revenue"},
		{"determination", `"diminishing" #`, `"declining" #`, "tax_method"},
		{"hathaway", `revenue = [275_000]`, `revenue = [inf]`, "revenue in year 1"},
		{"hathaway", `repayment = "annuity"`, `repayment = "schedule"`, "loan.principal"},
		{"monkhouse", `theta_retained = 0.25`, `theta_retained = 25`, "theta_retained is 25"},
	} {
		text := string(Must(fs.ReadFile(data.Files, "valuations/"+c[0]+".toml")))
		_, err := job.ReadModel(Write(t, t.TempDir(), "model.toml", strings.Replace(text, c[1], c[2], 1)))
		Refused(t, err, "model.toml", c[3])
	}
}

const lines = `name = "Small"
gamma = 0.4
tax_rate = "30%"
gearing = "60%"
equity = { cost = "8.55%" }
[network]
years = 2
`

func TestTablesGiveWhatTheModelFileWould(t *testing.T) {
	dir := t.TempDir()
	inline := Write(t, dir, "inline.toml", lines+`opex = [400e6, 410e6]
inflation = "2.5%"
cost_of_debt = ["5%", "5.1%"]
asset = [
	{ name = "Lines", opening = 4e9, remaining_life = 28.5, life = 50, tax_opening = 2.2e9, tax_remaining_life = 20, tax_life = 40, tax_method = "diminishing", capex = [300e6, 310e6] },
	{ name = "Land", opening = 1e8, tax_opening = 5e7 },
]`)
	Write(t, dir, "assets.xlsx", string(Workbook(Sheet{Name: "Assets", Rows: [][]any{
		{"Asset class", "Opening ($m)", "Remaining life", "Life", "Tax opening ($m)", "Tax remaining life", "Tax life", "Tax method"},
		{"Lines", 4000, 28.5, 50, 2200, 20, 40, "Diminishing"}, {"Land", 100, "n/a", "", 50},
	}})))
	Write(t, dir, "years.csv", "year,asset,opex ($m),inflation,cost of debt (%),capex ($m)\n1,,400,2.5%,5,\n2,,410,2.5%,5.1,\n1,Lines,,,,300\n2,Lines,,,,310\n")
	tabled := Write(t, dir, "tabled.toml", lines+"assets_file = 'assets.xlsx'\nyears_file = 'years.csv'")
	Near(t, "revenue", Must(Must(job.ReadModel(tabled)).At(0.3)).Value, Must(Must(job.ReadModel(inline)).At(0.3)).Value, 1e-6)

	Write(t, dir, "years.csv", "year,opex,cost_of_debt,bonus\n1,400,5%,7\n2,410,5%,7\n")
	_, err := job.ReadModel(tabled)
	Refused(t, err, "years_file", "bonus")
}

func TestACashPremiumOffsetsPartOfTheTaxEffect(t *testing.T) {
	r := shipped(t, "determination", 0.25, 0.55)
	low, high := r.Cases[0].Network, r.Cases[1].Network
	Near(t, "the cost of equity", low.CostOfEquity, 0.04+0.7*(0.058+0.013*0.25/0.75), 1e-15)
	change := r.Worth[2].Change
	if change.Allowance >= 0 || change.ReturnOnEquity <= 0 || high.Total >= low.Total {
		t.Errorf("%+v", change)
	}
	Near(t, "the change in all", change.Total-r.Worth[1].Change.Total, high.Total-low.Total, 1e-3)
}

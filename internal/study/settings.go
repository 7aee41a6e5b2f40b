// Package study turns settings and evidence into one result value. It is the only place where the
// stages meet: sample, regressions, utilisation, γ and valuation.
package study

import (
	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// Settings is a study file. Its JSON form, which a run stores, holds the valuation models themselves.
type Settings struct {
	Name string    `toml:"name" json:"name"`
	Seed uint64    `toml:"seed" json:"seed"`
	Skip []Section `toml:"skip" json:"skip"`
	// Inherit is false in a study file that takes nothing from the bundle that it is run over.
	Inherit *bool `toml:"inherit,omitempty" json:"-"`
	// Method says how a run was computed, so that it can be computed so again. No study file sets it.
	Method Method `toml:"-" json:"method"`

	Sample  SampleSettings `toml:"sample" json:"sample"`
	Fit     FitSettings    `toml:"fit" json:"fit"`
	Grid    GridSettings   `toml:"grid" json:"grid"`
	Periods struct {
		By           []string         `toml:"by" json:"by"`
		RollingYears int              `toml:"rolling_years" json:"rolling_years"`
		Groups       int              `toml:"groups" json:"groups"`
		Regimes      []dropoff.Regime `toml:"regime" json:"regime"`
		Breaks       []market.Date    `toml:"breaks" json:"breaks,omitempty"`
	} `toml:"periods" json:"periods"`
	Windows struct {
		Horizons []int `toml:"horizons" json:"horizons"`
	} `toml:"windows" json:"windows"`
	Futures   FuturesSettings `toml:"futures" json:"futures"`
	Influence struct {
		Steps int `toml:"steps" json:"steps"`
	} `toml:"influence" json:"influence"`
	Placebo struct {
		Nearest       int `toml:"nearest" json:"nearest"`
		Farthest      int `toml:"farthest" json:"farthest"`
		Bootstrap     int `toml:"bootstrap" json:"bootstrap"`
		MainBootstrap int `toml:"main_bootstrap" json:"main_bootstrap"`
	} `toml:"placebo" json:"placebo"`
	Utilisation UtilisationSettings `toml:"utilisation" json:"utilisation"`
	Gamma       struct {
		Defaults *bool          `toml:"default_lines" json:"default_lines"`
		Quoted   []Quoted       `toml:"quoted" json:"quoted"`
		Lines    []LineSettings `toml:"line" json:"line"`
	} `toml:"gamma" json:"gamma"`
	Valuation struct {
		Files  []string          `toml:"models" json:"-"`
		Models []valuation.Model `toml:"-" json:"models"`
	} `toml:"valuation" json:"valuation"`
	Checks struct {
		Accept []string `toml:"accept" json:"accept"`
	} `toml:"checks" json:"checks"`
}

// SampleSettings choose the events. A nil filter is not yet set: see [Settings.Complete].
type SampleSettings struct {
	From              market.Date   `toml:"from" json:"from"`
	To                market.Date   `toml:"to" json:"to"`
	LastYears         int           `toml:"last_years" json:"last_years"`
	MaxYield          *setting.Rate `toml:"max_yield" json:"max_yield"`
	MinCapShare       *setting.Rate `toml:"min_cap_share" json:"min_cap_share"`
	SecurityTypes     []string      `toml:"security_types" json:"security_types"`
	DropAnnouncements bool          `toml:"drop_announcements" json:"drop_announcements"`
	Exclusions        []Exclusion   `toml:"exclude" json:"exclude"`
}

// FitSettings give the main specification.
type FitSettings struct {
	Model        int                    `toml:"model" json:"model"`
	Estimator    regress.Estimator      `toml:"estimator" json:"estimator"`
	Cov          regress.CovarianceKind `toml:"cov" json:"cov"`
	Constant     dropoff.Constant       `toml:"constant" json:"constant"`
	MarketAdjust bool                   `toml:"market_adjust" json:"market_adjust"`
	ExPrice      dropoff.ExPrice        `toml:"ex_price" json:"ex_price"`
	Benchmark    dropoff.Benchmark      `toml:"benchmark" json:"benchmark"`
	Horizon      int                    `toml:"horizon" json:"horizon"`
	Bootstrap    int                    `toml:"bootstrap" json:"bootstrap"`
	ScaleC       float64                `toml:"mm_scale_c" json:"mm_scale_c"`
	StepC        float64                `toml:"mm_step_c" json:"mm_step_c"`
	FixedA       []float64              `toml:"fixed_a" json:"fixed_a"`
}

// GridSettings give the choices to cross. An empty list of sample choices means the main sample's.
type GridSettings struct {
	Models        []int                  `toml:"models" json:"models"`
	Estimators    []regress.Estimator    `toml:"estimators" json:"estimators"`
	Constants     []dropoff.Constant     `toml:"constants" json:"constants"`
	ExPrices      []dropoff.ExPrice      `toml:"ex_prices" json:"ex_prices"`
	Cov           regress.CovarianceKind `toml:"cov" json:"cov"`
	MaxYields     []setting.Rate         `toml:"max_yields" json:"max_yields"`
	MinCapShares  []setting.Rate         `toml:"min_cap_shares" json:"min_cap_shares"`
	SecurityTypes [][]string             `toml:"security_types" json:"security_types"`
	// Windows are crossed too. Where it is nil, a report takes them all, and a grid alone none.
	Windows []dropoff.Window `toml:"windows" json:"windows"`
}

// FuturesSettings give the regression on futures. A date that is not set is the sample's.
type FuturesSettings struct {
	Estimator regress.Estimator      `toml:"estimator" json:"estimator"`
	Cov       regress.CovarianceKind `toml:"cov" json:"cov"`
	From      market.Date            `toml:"from" json:"from"`
	To        market.Date            `toml:"to" json:"to"`
}

// UtilisationSettings give the windows of the national statistics, and the investor classes.
type UtilisationSettings struct {
	From      market.IncomeYear `toml:"from" json:"from"`
	To        market.IncomeYear `toml:"to" json:"to"`
	LastYears int               `toml:"last_years" json:"last_years"`
	Quarter   market.Quarter    `toml:"quarter" json:"quarter"`
	TaxRate   setting.Rate      `toml:"company_tax_rate" json:"company_tax_rate"`
	Classes   []Class           `toml:"class" json:"class"`
}

// Class is a utilisation.Class as a study file writes it.
type Class struct {
	Name         string        `toml:"name" json:"name"`
	Holdings     setting.Rate  `toml:"holdings" json:"holdings"`
	Credits      setting.Rate  `toml:"credits" json:"credits"`
	TaxRate      setting.Rate  `toml:"tax_rate" json:"tax_rate"`
	Usable       *setting.Rate `toml:"usable" json:"usable"`
	Offshore     bool          `toml:"offshore" json:"offshore"`
	Refundable   bool          `toml:"refundable" json:"refundable"`
	RiskAversion float64       `toml:"risk_aversion" json:"risk_aversion"`
}

// Quoted is a θ or a distribution rate from elsewhere.
type Quoted struct {
	ID     string        `toml:"id" json:"id"`
	Source string        `toml:"source" json:"source"`
	Value  *setting.Rate `toml:"value" json:"value"`
	SE     *setting.Rate `toml:"se" json:"se"`
	Low    *setting.Rate `toml:"low" json:"low"`
	High   *setting.Rate `toml:"high" json:"high"`
	View   gamma.View    `toml:"view" json:"view"`
	Scope  gamma.Scope   `toml:"scope" json:"scope"`
	From   market.Date   `toml:"from" json:"from"`
	To     market.Date   `toml:"to" json:"to"`
}

// LineSettings pair a θ with a distribution rate, each by its id.
type LineSettings struct {
	Name         string       `toml:"name" json:"name"`
	Theta        string       `toml:"theta" json:"theta"`
	Distribution string       `toml:"distribution" json:"distribution"`
	Retained     setting.Rate `toml:"retained_theta" json:"retained_theta"`
	Weight       setting.Rate `toml:"weight" json:"weight"`
}

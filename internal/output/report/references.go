package report

const (
	asHandleyReports = " As cited in Handley (2008)."
	tribunal         = "Australian Competition Tribunal, "
)

// references are the works that a report may cite, in order.
var references = []entry{
	{
		term: "ActewAGL [2017] ACompT 2", pattern: `\[2017\] ACompT 2\b`,
		text: tribunal + "decision 2 of 2017.",
	},
	{
		term: "Beggs and Skeels (2006)", pattern: `Beggs and Skeels`,
		text: "Beggs, D. J. and C. L. Skeels, “Market Arbitrage of Cash Dividends and Franking Credits”, " +
			"Economic Record 82, 239–252." + asHandleyReports,
	},
	{
		term: "Brennan (1970)", pattern: `Brennan`,
		text: "Brennan, M. J., “Taxes, Market Valuation and Corporate Financial Policy”, " +
			"National Tax Journal 23, 417–427." + asHandleyReports,
	},
	{
		term: "Cannavan, Finn and Gray (2004)", pattern: `Cannavan, Finn and Gray`,
		text: "Cannavan, D., F. Finn and S. Gray, “The Value of Dividend Imputation Tax Credits in Australia”, " +
			"Journal of Financial Economics 73, 167–197.",
	},
	{
		term: "Cannavan and Gray (2017)", pattern: `Cannavan and Gray`,
		text: "Cannavan, D. and S. Gray, “Dividend Drop-off Estimates of the Value of Dividend Imputation " +
			"Tax Credits”, Pacific-Basin Finance Journal 46, 213–226.",
	},
	{
		term: "Cannavan, Gray and Hall", pattern: `Cannavan, Gray and Hall`,
		text: "Cannavan, D., S. Gray and J. Hall, “Sampling Error and the Joint Estimation of Imputation Credit " +
			"Value and Cash Dividend Value”, Accounting & Finance, DOI 10.1111/acfi.12922.",
	},
	{
		term: "Cummings and Frino (2008)", pattern: `Cummings and Frino`,
		text: "Cummings, J. R. and A. Frino, “Tax Effects on the Pricing of Australian Stock Index Futures”, " +
			"Australian Journal of Management 33(2), 391–406.",
	},
	{
		term: "DBNGP [2018] ACompT 1", pattern: `\[2018\] ACompT 1\b`,
		text: tribunal + "decision 1 of 2018.",
	},
	{
		term: "Energex (Gamma) (No 5) [2011] ACompT 9", pattern: `\[2011\] ACompT 9\b`,
		text: tribunal + "decision 9 of 2011.",
	},
	{
		term: "Handley (2008)", pattern: `Handley (\(2008|§)`,
		text: "Handley, J. C., “A Note on the Valuation of Imputation Credits”, " +
			"report prepared for the Australian Energy Regulator, 12 November 2008.",
	},
	{
		term: "Handley and Maheswaran (2008)", pattern: `Handley and Maheswaran`,
		text: "Handley, J. C. and K. Maheswaran, “A Measure of the Efficacy of the Australian Imputation Tax " +
			"System”, Economic Record 84, 82–94." + asHandleyReports,
	},
	{
		term: "Hathaway (2004)", pattern: `Hathaway \(2004`,
		text: "Hathaway, N., “Imputation WACCs: Descriptions and Numerical Valuation Comparisons”, " +
			"Capital Research, Melbourne, November 2004.",
	},
	{
		term: "Hathaway and Officer (2004)", pattern: `Hathaway and Officer`,
		text: "Hathaway, N. and R. R. Officer, “The Value of Imputation Tax Credits: Update 2004”, " +
			"Capital Research, Melbourne, November 2004." + asHandleyReports,
	},
	{
		term: "Lally (2013)", pattern: `Lally, The Estimation of Gamma`,
		text: "Lally, “The Estimation of Gamma”, 23 November 2013.",
	},
	{
		term: "Monkhouse (1993)", pattern: `Monkhouse (\(?1993|§)`,
		text: "Monkhouse, P. H. L., “The Cost of Equity under the Australian Dividend Imputation Tax System”, " +
			"Accounting and Finance, DOI 10.1111/j.1467-629x.1993.tb00321.x.",
	},
	{
		term: "Officer (1994)", pattern: `Officer \(1994`,
		text: "Officer, R. R., “The Cost of Capital of a Company under an Imputation Tax System”, " +
			"Accounting and Finance 34, 1–17.",
	},
	{
		term: "SFG (2008)", pattern: `SFG \(2008`,
		text: "SFG Consulting, “The Impact of Franking Credits on the Cost of Capital of Australian Firms”, " +
			"report prepared for ENA, APIA and Grid Australia, Brisbane, 16 September 2008." + asHandleyReports,
	},
}

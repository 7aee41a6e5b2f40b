package main

import (
	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
)

type sampleFlags struct {
	studyFlags
	From              *market.Date    `group:"Sample" placeholder:"YYYY-MM-DD" help:"Earliest ex-dividend date to include."`
	To                *market.Date    `group:"Sample" placeholder:"YYYY-MM-DD" help:"Latest ex-dividend date to include."`
	LastYears         *int            `group:"Sample" placeholder:"N" help:"Use the last N years of the data, instead of --from."`
	MaxYield          *notation.Rate  `group:"Sample" placeholder:"RATE" help:"Exclude dividends above this share of the price (default 0.1; 0 for no limit)."`
	MinCapShare       *notation.Rate  `group:"Sample" placeholder:"RATE" help:"Exclude firms below this share of total market capitalisation (default 0.0003; 0 for no limit)."`
	SecurityTypes     []string        `group:"Sample" placeholder:"TYPE" help:"Types of security to include (default ordinary), or all."`
	DropAnnouncements *bool           `group:"Sample" help:"Exclude dividends with price-sensitive news on the ex-date or the trading day before."`
	Exclude           []exclusionFlag `group:"Sample" sep:"none" placeholder:"WHAT=REASON" help:"Exclude firms, a period or both: TEL,AIA=reason; 2011-08-01..2011-08-31=reason; GCL@2012-06-18=reason; country:NZ=reason; sector:Banks=reason. May be repeated."`
	Events            string          `path:"table" group:"Sample" placeholder:"FILE" help:"Read a ready-made table of dividends and their prices, instead of the database."`
	cli.ColumnFlags
}

func (f sampleFlags) apply(s *settings.Study) {
	if f.From != nil || f.LastYears != nil { // either replaces both
		s.Sample.From = 0
		s.Sample.LastYears = 0
	}
	override(&s.Sample.From, f.From)
	override(&s.Sample.To, f.To)
	override(&s.Sample.LastYears, f.LastYears)
	override(&s.Sample.DropAnnouncements, f.DropAnnouncements)
	overrideList(&s.Sample.SecurityTypes, f.SecurityTypes)
	for _, x := range f.Exclude {
		s.Sample.Exclusions = append(s.Sample.Exclusions, x.Exclusion)
	}
	if f.MaxYield != nil {
		s.Sample.MaxYield = f.MaxYield
	}
	if f.MinCapShare != nil {
		s.Sample.MinCapShare = f.MinCapShare
	}
}

type exclusionFlag struct{ settings.Exclusion }

func (x *exclusionFlag) UnmarshalText(text []byte) (err error) {
	x.Exclusion, err = settings.ParseExclusion(string(text))
	return err
}

package warning

// Warnings of the sample.
var (
	UnmatchedExclusion = sample.define("unmatched_exclusion", wording{
		says: "the exclusion of {subject} matches no dividend",
		hint: "; check its code and ex-date",
	})
	NoCaps = sample.define("no_caps", wording{
		says: "the size filter was skipped: no market caps are loaded",
		hint: " (ingest market-caps)",
	})
	NoCapitalChanges = sample.define("no_capital_changes", wording{
		says: "the capital change filter was skipped: no splits or issues are loaded",
		hint: " (ingest capital-changes)",
	})
	NoAnnouncements = sample.define("no_announcements", wording{
		says: "the announcement filter was skipped: no announcements are loaded",
		hint: " (ingest announcements)",
	})
	StaleCaps = sample.define("stale_caps", wording{
		says: "{dividends} dividends were sized on market caps over {days} days old",
		hint: "; load later caps (ingest market-caps)",
	})
	UnknownSecurityType = sample.define("unknown_security_type", wording{
		says: "no dividend has the security type {type}",
		hint: "; check its spelling",
	})
	TableAsRead                  = sample.warns("table_as_read", "{note}")
	TableKeepsAnnouncementFilter = sample.warns("table_keeps_announcement_filter",
		"the event table was made with the announcement filter, and the rows that it left out stay out")
	TableLacksAnnouncements = sample.warns("table_lacks_announcements",
		"the announcement filter was skipped: the event table marks no announcements")
	TableLoosened = sample.warns("table_loosened",
		"a loosened filter has let rows in, and the table does not say whether its other exclusions or capital "+
			"changes would have covered them")
	DataFinding         = sample.warns("data_finding", "data check {check}: {finding}{others}")
	SlightFindings      = sample.warns("slight_findings", "suspected faults in the data that touch the sample: {findings}{largest}")
	UnmatchedAcceptance = sample.define("unmatched_acceptance", wording{
		says:   "the study accepts {entry}, which matches no finding",
		logged: "checks.accept has {entry}, which matches no finding",
	})
)

package warning

// Warnings about the sample.
var (
	UnmatchedExclusion = sample.define("unmatched_exclusion", wording{
		says: "the exclusion of {subject} matches no dividend",
		hint: "; check its code and ex-date",
	})
	NoCaps = sample.define("no_caps", wording{
		says: "the size filter was skipped, because there are no market capitalisations",
		hint: "; add market-caps data",
	})
	NoCapitalChanges = sample.define("no_capital_changes", wording{
		says: "the capital change filter was skipped, because there is no list of share splits and issues",
		hint: "; add capital-changes data",
	})
	NoAnnouncements = sample.define("no_announcements", wording{
		says: "the announcement filter was skipped, because there is no list of announcements",
		hint: "; add announcements data",
	})
	StaleCaps = sample.define("stale_caps", wording{
		says: "for {dividends} {dividends|dividend|dividends}, the firm's size is taken from a market capitalisation " +
			"over {days} {days|day|days} old",
		hint: "; add later market-caps data",
	})
	UnknownSecurityType = sample.define("unknown_security_type", wording{
		says: "no dividend has the security type {type}",
		hint: "; check its spelling",
	})
	TableAsRead                  = sample.warns("table_as_read", "{note}")
	TableKeepsAnnouncementFilter = sample.warns("table_keeps_announcement_filter",
		"the event table was made with the announcement filter, so the dividends that the filter removed remain excluded")
	TableLacksAnnouncements = sample.warns("table_lacks_announcements",
		"the announcement filter was skipped, because the event table marks no announcements")
	TableLoosened = sample.warns("table_loosened",
		"a looser filter has admitted rows that the event table had removed, and the table does not say whether an "+
			"exclusion or a capital change would also have removed them")
)

// Warnings about the data checks.
var (
	DataFinding    = sample.warns("data_finding", "data check {check}: {finding}{others}")
	SlightFindings = sample.warns("slight_findings",
		"the data checks list {findings} minor suspected {findings|fault|faults} that can affect the results")
	UnmatchedAcceptance = sample.define("unmatched_acceptance", wording{
		says:   "the study accepts {entry}, which matches no finding",
		logged: "checks.accept has {entry}, which matches no finding",
	})
)

package words

// The IDs of the report's chapters, by which a finding links to one.
const (
	DecisionChapter       = "decision"
	SubmissionsChapter    = "submissions"
	RevenueChapter        = "valuation"
	EvidenceChapter       = "evidence"
	DistributionChapter   = "distribution"
	UtilisationChapter    = "utilisation"
	DropoffChapter        = "dropoff"
	ComparedChapter       = "compared"
	SpecificationsChapter = "specifications"
	StabilityChapter      = "stability"
	WindowsChapter        = "windows"
	FuturesChapter        = "futures"
	PrecedentsChapter     = "precedents"
	ChecksChapter         = "checks"
	LimitsChapter         = "limits"
	InputsChapter         = "reproduce"
)

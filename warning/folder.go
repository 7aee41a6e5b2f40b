package warning

const filesDiffer = "{used} and {overridden} give different values for {keys}, first for {first} " +
	"(lines {used_line} and {overridden_line}); {used} comes later, so its values are used"

const syncRemedy = `; "ingest dir --sync" makes the dataset equal to the folder`

// Warnings about a data folder, and about the files of one load taken together.
var (
	// PricesRevised is FilesDisagree for prices.
	PricesRevised = ofCommand("prices_revised", filesDiffer)
	FilesDisagree = ofCommand("files_disagree", filesDiffer)
	MoreConflicts = ofCommand("more_conflicts",
		"{pairs} more {pairs|pair|pairs} of files of {kind} also {pairs|gives|give} different values")

	RowsLost = ofCommand("rows_lost", "{file} no longer has {rows} that it had when it was loaded earlier, "+
		"first {first} (batch {batch}, line {line}), and the earlier values stay in force"+syncRemedy)
	FileRemoved = ofCommand("file_removed", "{file} is no longer in the folder, but its values for {rows} stay in force, "+
		"first {first} (batch {batch})"+syncRemedy)
	MoreRowsLost = ofCommand("more_rows_lost",
		"{files} more {files|file|files} of {kind} {files|has|have} also lost rows that stay in force")

	FilesSkipped = ofCommand("files_skipped", "skipped {files}; rename any that should be read as data")
	UnusedEntry  = ofCommand("unused_reading_entry",
		"{file}: the entry [{entry}] matches no data file, so it has no effect; paths start from the data folder")
	ReadingMisplaced = ofCommand("reading_misplaced", "{file} has no effect: only {expected} is read")
	// OldReading is of unchanged files whose batches do not hold what reading them now gives.
	OldReading = ofCommand("old_reading", "{file} is unchanged, but is now read differently than when it was loaded, "+
		"and the earlier reading (batch {batch}) stays in force{others}; {remedy}")
)

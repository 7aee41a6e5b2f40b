package warning

const command part = "command"

// ofCommand defines a warning that only the operator sees.
func ofCommand(code Code, logged string) Code { return command.define(code, wording{logged: logged}) }

const stoppedRun = "an earlier run was stopped while it wrote {folder}; "

// Warnings of how a command was given, and of what it found on disk.
var (
	UnusedSetting = ofCommand("unused_setting", "{setting} has no effect: {cause}")
	Inherited     = ofCommand("inherited",
		"inherited from {bundle}, and not the default: {settings}. To inherit nothing, set inherit = false in the study")
	LedgerUnfitted = ofCommand("ledger_unfitted",
		"the ledger's fitted values, residuals and weights are blank, because the regression failed: {cause}")
	LongWork     = ofCommand("long_work", "{workload}")
	NeedsLicence = ofCommand("needs_licence", "{notice}")
	NotConfirmed = ofCommand("not_confirmed", "not confirmed: {item}")
	ServerLeft   = ofCommand("server_left", "the private database may still be running: {cause}")
	StaleReport  = ofCommand("stale_report", "{cause}, so the study is run again")
	RunDiscarded = ofCommand("run_discarded", stoppedRun+"its unfinished files have been removed, and the study is run again")
	RunFinished  = ofCommand("run_finished", stoppedRun+"its files, with any bundle, have now been put in place")
	SeemsOpen    = ofCommand("seems_open", "{file} seems to be open in another program, and will be replaced: "+
		"close it without saving, or if it is not open delete {owner}")

	FolderAsRecorded = command.warns("folder_as_recorded",
		"the figures of {folder} are as recorded there, and are not confirmed")
	BundleAsRecorded = command.define("bundle_as_recorded", wording{
		says: "the figures of {bundle} are as recorded by its author, and are not confirmed",
		hint: `; "estimate reproduce" checks them`,
	})

	BatchReplaced = ofCommand("batch_replaced", "batch {batch}, the same content read with other flags, is retracted")
	RowsRejected  = ofCommand("rows_rejected", `"ingest batches --rejected {batch}" lists the rejected rows`)
	RowsSkipped   = ofCommand("rows_skipped", countedRows+" could not be read, and {rows|was|were} skipped; "+
		"without --skip-bad-rows (skip_bad_rows in reading.toml), the error says why")
	BatchSuperseded = ofCommand("batch_superseded", "this file is already loaded, but a later batch ({batches}) "+
		`supersedes some of its rows, and stays in force; "ingest retract {batches}" undoes that`)
	MoreWarnings = ofCommand("more_warnings",
		"--format json lists {warnings} more {warnings|warning|warnings}")
)

// TableOnlyNarrows concerns a filter that asks for rows which an event table lacks.
var TableOnlyNarrows = sample.warns("table_only_narrows", "the {filter} can only narrow this event table: no row "+
	"has the status {status}, so dividends that were removed when the table was made cannot be restored")

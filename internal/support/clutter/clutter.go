// Package clutter recognises, by name, the files that editors, browsers and operating systems leave in a folder.
package clutter

import (
	"regexp"
	"slices"
	"strings"
)

var systemNames = []string{
	".ds_store", ".localized", ".directory", ".spotlight-v100", ".trashes", ".fseventsd", "__macosx", "icon\r",
	"thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin", "system volume information", "@eadir", "lost+found",
}

// IsSystemFile reports whether an operating system, and not a person, put a file of that name in a folder.
func IsSystemFile(name string) bool {
	name = strings.ToLower(name)
	return slices.Contains(systemNames, name) || strings.HasPrefix(name, "._") || dataStream.MatchString(name)
}

// dataStream matches the attributes of a Windows file, which become a file of their own when it is copied to
// Linux, as prices.csv:Zone.Identifier. WSL writes the colon as U+F03A.
var dataStream = regexp.MustCompile(`zone\.identifier|[:\x{f03a}](encryptable|smartscreen|mshield|com\.[a-z]+\.)`)

const (
	partialExtensions = `part|partial|crdownload|download|opdownload|filepart|aria2|!ut|!qb|incomplete|tmp|temp`
	backupExtensions  = `bak|bk|bkp|backup|old|orig|prev|save|rej|sw[op]|xlk`
	dataExtensions    = `csv|tsv|txt|xlsx|xlsm|parquet|arrow|feather|gz|zip`
	number            = `[-_.]?\d*`
)

var (
	partial = regexp.MustCompile(`(?i)\.(` + partialExtensions + `)` + number + `$`)
	backups = []*regexp.Regexp{
		regexp.MustCompile(`(?i)~$|^#.*#$|\.(` + backupExtensions + `)` + number + `$`),
		// As prices.bak.csv. In capitals, the word may be a company's code.
		regexp.MustCompile(`\.(` + backupExtensions + `|tmp)` + number + `\.`),
		// As Windows, macOS, Excel, Dropbox and Syncthing name their copies.
		regexp.MustCompile(`(?i)( - copy( \(\d+\))?| copy( \d+)?)(\.|$)|^(backup|copy) of |conflicted copy|\.sync-conflict-`),
		regexp.MustCompile(`(?i) - (kopie|copie|copia|cópia)( \(\d+\))?(\.|$)`),
		// As people name theirs. "old" is not among them, since it may mean the earlier years.
		regexp.MustCompile(`[-_ ](bak|bkp|[Oo]rig|[Cc]opy)` + number + `(\.|$)`),
		regexp.MustCompile(`(?i)(^|[-_ ])backups?([-_ ]?\d[-\d]*)?(\.|$)`),
	}
	// A name that goes on after the extension of a data file, and does not end in another, as prices.csv.1.
	afterExtension = regexp.MustCompile(`(?i)\.(` + dataExtensions + `)[-_. ]`)
	endsAsData     = regexp.MustCompile(`(?i)\.(` + dataExtensions + `)$`)
)

// WhyNotData says what a file or folder of that name is, as "a backup", or returns "" if it may hold data.
func WhyNotData(name string) string {
	switch {
	case IsSystemFile(name):
		return "a system file"
	case partial.MatchString(name):
		return "a partial download or temporary file"
	case slices.ContainsFunc(backups, func(form *regexp.Regexp) bool { return form.MatchString(name) }):
		return "a backup"
	case afterExtension.MatchString(name) && !endsAsData.MatchString(name):
		return "a copy or companion of a data file"
	}
	return ""
}

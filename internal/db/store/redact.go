package store

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

var (
	urlPassword     = regexp.MustCompile(`://[^:/@\s]*:(.+)@`)
	keywordPassword = regexp.MustCompile(`(?i)password\s*=\s*('(?:[^'\\]|\\.)*'?|[^\s&]+)`)
)

// Redact returns text without any password that appears in one of the connection strings.
func Redact(text string, connections ...string) string {
	for _, connection := range connections {
		for _, form := range []*regexp.Regexp{urlPassword, keywordPassword} {
			for _, m := range form.FindAllStringSubmatch(connection, -1) {
				text = strings.ReplaceAll(text, m[0], strings.Replace(m[0], m[1], "xxxxx", 1))
				// A short password, such as "gamma", is not hunted in ordinary words.
				if decoded, _ := url.PathUnescape(m[1]); len(decoded) >= 9 {
					text = strings.NewReplacer(m[1], "xxxxx", decoded, "xxxxx").Replace(text)
				}
			}
		}
	}
	return text
}

// connectionError withholds the cause where a password's unescaped punctuation has split it among
// the host and database names, which the cause would quote.
func connectionError(connection string, err error) error {
	if m := urlPassword.FindStringSubmatch(connection); m != nil && strings.ContainsAny(m[1], "@/?#") {
		return errors.New("cannot connect to the database; any of @ / ? # in the password must be percent-encoded")
	}
	return fmt.Errorf("cannot connect to the database: %s", Redact(err.Error(), connection))
}

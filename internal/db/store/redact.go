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
	const (
		mask         = "xxxxx"
		longPassword = 9 // bytes
	)
	for _, connection := range connections {
		for _, pattern := range []*regexp.Regexp{urlPassword, keywordPassword} {
			for _, match := range pattern.FindAllStringSubmatch(connection, -1) {
				whole := match[0]
				password := match[1]
				text = strings.ReplaceAll(text, whole, strings.Replace(whole, password, mask, 1))
				// A short password, such as "gamma", is not removed where it occurs as an ordinary word.
				if decoded, _ := url.PathUnescape(password); len(decoded) >= longPassword {
					text = strings.NewReplacer(password, mask, decoded, mask).Replace(text)
				}
			}
		}
	}
	return text
}

// HasPassword reports whether text is a connection string with a password in it.
func HasPassword(text string) bool {
	return urlPassword.MatchString(text) || keywordPassword.MatchString(text)
}

var (
	// textAfterPassword finds what follows a password that is given as a parameter.
	textAfterPassword = regexp.MustCompile(`(?i)[?&]password=[^&#]*[&#](.*)|(?:^|\s)password\s*=\s*[^'\s]\S*\s+(\S.*)`)
	usualParameters   = regexp.MustCompile(
		`^((host|port|user|dbname|ssl\w+|connect_timeout|application_name)=[^&\s]*[&\s]*)+$`,
	)
)

// connectionError omits the cause if unescaped punctuation may have split the password among the host, the database and
// other parameters, because the cause would then quote parts of the password.
func connectionError(connection string, err error) error {
	inURL := urlPassword.FindStringSubmatch(connection)
	after := textAfterPassword.FindStringSubmatch(connection)
	hasRawPunctuation := inURL != nil && strings.ContainsAny(inURL[1], "@/?#")
	hasOddParameters := after != nil && !usualParameters.MatchString(after[1]+after[2])
	if hasRawPunctuation || hasOddParameters {
		return errors.New("cannot connect to the database; any of @ / ? # & or a " +
			"space in the password must be percent-encoded")
	}
	return fmt.Errorf("cannot connect to the database: %s", Redact(err.Error(), connection))
}

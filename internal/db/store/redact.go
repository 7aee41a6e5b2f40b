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
				// A short password, such as "gamma", is not removed where it occurs as an ordinary word.
				if decoded, _ := url.PathUnescape(m[1]); len(decoded) >= 9 {
					text = strings.NewReplacer(m[1], "xxxxx", decoded, "xxxxx").Replace(text)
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
	// passwordThenMore finds what follows a password that is given as a parameter.
	passwordThenMore = regexp.MustCompile(`(?i)[?&]password=[^&#]*[&#](.*)|(?:^|\s)password\s*=\s*[^'\s]\S*\s+(\S.*)`)
	usualParameters  = regexp.MustCompile(
		`^((host|port|user|dbname|ssl\w+|connect_timeout|application_name)=[^&\s]*[&\s]*)+$`,
	)
)

// connectionError omits the cause if unescaped punctuation may have split the password among the host, the database and
// other parameters, because the cause would then quote parts of the password.
func connectionError(connection string, err error) error {
	inURL := urlPassword.FindStringSubmatch(connection)
	after := passwordThenMore.FindStringSubmatch(connection)
	if inURL != nil && strings.ContainsAny(inURL[1], "@/?#") ||
		after != nil && !usualParameters.MatchString(after[1]+after[2]) {
		return errors.New("cannot connect to the database; any of @ / ? # & or a " +
			"space in the password must be percent-encoded")
	}
	return fmt.Errorf("cannot connect to the database: %s", Redact(err.Error(), connection))
}

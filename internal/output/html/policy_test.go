package html

import (
	"crypto/sha256"
	"encoding/base64"
	"html"
	"strings"
	"testing"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/testkit"
)

func TestThePolicyHasTheHashOfTheScriptAsABrowserReadsIt(t *testing.T) {
	var page strings.Builder
	testkit.OK(t, Write(&page, &document.Document{}))
	_, rest, _ := strings.Cut(page.String(), "<script>")
	written, _, _ := strings.Cut(rest, "</script>")
	hash := sha256.Sum256([]byte(strings.ReplaceAll(written, "\r\n", "\n")))
	testkit.Contains(t, html.UnescapeString(page.String()), "'sha256-"+base64.StdEncoding.EncodeToString(hash[:])+"'")
}

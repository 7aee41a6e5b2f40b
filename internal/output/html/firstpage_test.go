package html_test

import (
	"os/exec"
	"strings"

	"github.com/chromedp/chromedp"

	. "example.com/gamma/internal/support/testkit"
)

func opensOnTheAnswer(b browser) {
	for _, selector := range []string{".bar", ".headline", ".key-figures", "header figcaption", "header svg text"} {
		b.expect("%s", inView(`document.querySelector("`+selector+`")`))
	}
}

func printsTheFirstPageAlone(b browser) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		Skip(b, "pdftotext is not installed")
	}
	pdf := Must(chromedp.Run(b.ctx, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize(), chromedp.PDFPageRanges("1"))))
	printed := Must(exec.CommandContext(b.Context(), "pdftotext", "-raw", Write(b, b.TempDir(), "page.pdf", string(pdf)), "-").Output())
	unspaced := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for _, selector := range []string{".headline", "header > :last-child", "footer"} {
		Contains(b, unspaced(string(printed)), unspaced(b.text(`document.querySelector(%q).textContent`, selector)))
	}
	if strings.Contains(string(printed), "Contents") {
		b.Error("the contents start on the first page")
	}
}

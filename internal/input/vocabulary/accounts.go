package vocabulary

// Annual reports word the items of a franking account in too many ways to list, so these patterns of a [Phrase]
// back up the lists of headings.
const (
	frankingAccount = `((adjusted |dividend )?(franking|imputation)( credits?)?( account)? )`
	duringYear      = `( (during|in|for)( the)? (year|period))?`
	atDate          = ` (as )?at (the )?`
)

// Patterns of the headings in a file of company accounts.
var (
	FrankedDividendsHeading = wholePhrase(
		`(total )?(fully |100 )?franked (ordinary )?(dividends?|divs?|distributions?|amount)( (paid|distributed))?`+duringYear,
		`(total )?(dividends?|divs?|distributions?)( paid)? (fully |100 )?franked( amount)?( paid)?`,
		`franked (amount|part|portion) of dividends( paid)?`,
	)
	DistributedHeading = wholePhrase(
		`(total )?((franking|imputation) )?credits? (distributed|paid( out)?|attached|allocated)`+
			`( (to|on|with) (dividends|shareholders)( paid)?)?`+duringYear,
		`(distributed|attached) ((franking|imputation) )?credits`,
		`(franking|imputation) (credits|debits?) (on|from) dividends paid`,
	)
	ClosingBalanceHeading = wholePhrase(
		`((closing|ending|year end|end of year) )?`+frankingAccount+`?bal(ance)?`,
		frankingAccount+`(closing|ending|year end)( balance)?`,
		`(closing )?`+frankingAccount+`?balance(`+atDate+`| )(year end|end( of( the)? year)?|30 june|closing|carried forward)`,
		`(closing |balance of (the )?)franking account|closing franking credits`,
		`(franking|imputation) credits available( for( use in)? (subsequent|future)( \w+)? (years|periods))?`,
	)
	OpeningBalanceHeading = wholePhrase(
		`(opening|beginning|starting|start of year) `+frankingAccount+`?bal(ance)?`,
		frankingAccount+`(opening|beginning)( balance)?`,
		`(opening )?`+frankingAccount+`?balance(`+atDate+`| )`+
			`((start|beginning)( of( the)? year)?|1 july|opening|brought forward)`,
		`opening franking (account|credits)`,
	)
	AccountYearHeading = wholePhrase(`((financial|fiscal|income|reporting) )?year( (end|ended|ending|to))?( (30 )?june)?|fye`)
)

// IsPerShare reports whether a heading says that its amounts are for one share, as a company's totals are not.
func IsPerShare(heading string) bool {
	return perShareWords.MatchString(Lower(heading)) || Unit(heading) == "cents"
}

package vocabulary

// dividendTerms name what else comes with a dividend.
var dividendTerms = []term{}

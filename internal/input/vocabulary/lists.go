package vocabulary

// listTerms name the columns of exchange rates, changes of code and lists of firms.
var listTerms = []term{}

// Package dataset reads files into the types of the other packages, so that a Go program can estimate θ and γ
// from the same data as the commands.
//
// [Read] takes what "estimate --data" takes. A data folder has files and folders named after kinds of data, such as
// dividends.csv, prices/ and index.csv, with any options for reading them in its reading.toml. A bundle is the zip
// file that "estimate report --bundle" writes.
//
// To estimate θ from share prices, pass [Data.Market] to dropoff.NewPanel, choose a sample with Panel.Ledger, and
// fit it with dropoff.Fit, as the example does. The futures and utilisation packages take the other fields.
//
// This is the only public package that reads files. It writes none, and needs no database.
package dataset

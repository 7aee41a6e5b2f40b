package clutter

import "testing"

func TestBackupsAndPartialDownloadsAreNotData(t *testing.T) {
	for _, name := range []string{
		"futures.csv.bak", "futures.BAK", "futures.csv~", "futures.csv.~2~", "#futures.csv#", "futures.csv.old", "futures.csv.orig",
		"futures.csv.bak2", "futures.bak.csv", "futures.csv.bak.gz", "futures.csv.1", "futures.csv.20240105", "futures.csv_old",
		"futures - Copy.csv", "futures - Copy (2).csv", "futures copy.csv", "futures copy 2.csv", "futures_backup.csv", "backup",
		"futures (Jo's conflicted copy 2024-01-05).csv", "Backup of futures.xlk", "futures.csv.sha256", "futures.csv.lnk",
		"prices.zip.part", "prices.csv.crdownload", "prices.tmp", "prices.csv:Zone.Identifier", "prices.csv\uf03aZone.Identifier",
		".DS_Store", "._prices.csv", "Thumbs.db", "desktop.ini",
		"futures_bak.csv", "futures-orig.csv", "futures_copy2.csv", "prices_bkp", "futures - Kopie.csv",
	} {
		if WhyNotData(name) == "" {
			t.Errorf("%q is taken for data", name)
		}
	}
}

func TestDataFilesAreKept(t *testing.T) {
	for _, name := range []string{
		"prices", "prices.csv", "prices.csv.gz", "prices.csv.zip", "prices.2024.csv", "dividends-old.csv", "old", "dividends (1).csv",
		"OLD.csv", "TMP.csv", "BAK.AX.csv", "ASX.TMP.csv", "ZIP.AX.csv", "ASX.ZIP.csv", "CBA.AX", "20120817.txt", "part-0001.parquet",
		"prices.part1.csv", "prices.snappy.parquet", "copyright-free.csv", "prices_BAK.csv", "prices-origin.csv",
	} {
		if why := WhyNotData(name); why != "" {
			t.Errorf("%q is taken for %s", name, why)
		}
	}
}

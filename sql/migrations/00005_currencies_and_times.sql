-- A franking account is stored as its company declared it, and is converted when it is used.
ALTER TABLE gamma.franking_accounts ADD currency text NOT NULL DEFAULT ''; -- empty for Australian dollars

-- An announcement that was made after the close reaches prices on the next trading day.
ALTER TABLE gamma.announcements ADD after_close boolean NOT NULL DEFAULT false;

-- No table is new, so the existing add-only triggers and grants cover both columns.

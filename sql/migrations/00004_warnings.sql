-- Each of a batch's warnings with its code, its figures and its wording for a report's reader.
-- It is NULL for a batch that has none, or that was loaded before.
ALTER TABLE gamma.batches ADD COLUMN warning_details json;

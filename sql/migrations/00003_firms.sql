ALTER TABLE gamma.dividends ADD currency text NOT NULL DEFAULT ''; -- empty for Australian dollars

CREATE TABLE gamma.exchange_rates (
    batch    integer NOT NULL,
    line     integer NOT NULL,
    date     date NOT NULL,
    currency text NOT NULL,
    rate     double precision NOT NULL CHECK (rate > 0) -- units of the currency for one Australian dollar
);

CREATE TABLE gamma.code_changes (
    batch    integer NOT NULL,
    line     integer NOT NULL,
    old_code text NOT NULL,
    new_code text NOT NULL CHECK (new_code <> old_code),
    date     date NOT NULL -- the first day under the new code
);

-- What a file does not give is empty.
CREATE TABLE gamma.firms (
    batch   integer NOT NULL,
    line    integer NOT NULL,
    code    text NOT NULL,
    name    text NOT NULL,
    sector  text NOT NULL,
    country text NOT NULL, -- as stated, never as the ISIN implies
    isin    text NOT NULL
);

CREATE TRIGGER add_only BEFORE UPDATE OR DELETE OR TRUNCATE ON gamma.exchange_rates EXECUTE FUNCTION gamma.refuse_change();
CREATE TRIGGER add_only BEFORE UPDATE OR DELETE OR TRUNCATE ON gamma.code_changes EXECUTE FUNCTION gamma.refuse_change();
CREATE TRIGGER add_only BEFORE UPDATE OR DELETE OR TRUNCATE ON gamma.firms EXECUTE FUNCTION gamma.refuse_change();

-- Whoever may read or load dividends may do the same with the new tables.
DO $$
DECLARE
    held record;
BEGIN
    FOR held IN
        SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
        FROM pg_class, aclexplode(relacl) WHERE oid = 'gamma.dividends'::regclass
    LOOP
        EXECUTE format('GRANT %s ON gamma.exchange_rates, gamma.code_changes, gamma.firms TO %s', held.privilege_type, held.role);
    END LOOP;
END $$;

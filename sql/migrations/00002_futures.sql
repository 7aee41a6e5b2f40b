ALTER TABLE gamma.index_levels ADD accumulation double precision CHECK (accumulation > 0);

CREATE TABLE gamma.futures (
    batch      integer NOT NULL,
    line       integer NOT NULL,
    code       text NOT NULL,
    underlying text NOT NULL CHECK (underlying IN ('share', 'index')),
    date       date NOT NULL,
    expiry     date NOT NULL,
    price      double precision NOT NULL CHECK (price > 0),
    strike     double precision NOT NULL,
    spot       double precision -- null for the share's close
);

CREATE TABLE gamma.rates (
    batch integer NOT NULL,
    line  integer NOT NULL,
    date  date NOT NULL,
    rate  double precision NOT NULL -- a fraction, for a year
);

CREATE TRIGGER add_only BEFORE UPDATE OR DELETE OR TRUNCATE ON gamma.futures EXECUTE FUNCTION gamma.refuse_change();
CREATE TRIGGER add_only BEFORE UPDATE OR DELETE OR TRUNCATE ON gamma.rates EXECUTE FUNCTION gamma.refuse_change();

-- Whoever may read or load dividends may do the same with the new tables.
DO $$
DECLARE
    held record;
BEGIN
    FOR held IN
        SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
        FROM pg_class, aclexplode(relacl) WHERE oid = 'gamma.dividends'::regclass
    LOOP
        EXECUTE format('GRANT %s ON gamma.futures, gamma.rates TO %s', held.privilege_type, held.role);
    END LOOP;
END $$;

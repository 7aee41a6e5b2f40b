-- A batch holds exactly what one way of reading its file gives, so a load that reads that way need not parse it again.
CREATE TABLE gamma.confirmed_readings (
    batch   integer NOT NULL REFERENCES gamma.batches,
    reading text NOT NULL, -- a hash of the program's build, and of what else decides how the file is read
    PRIMARY KEY (batch, reading)
);

CREATE TRIGGER add_only BEFORE UPDATE OR DELETE OR TRUNCATE ON gamma.confirmed_readings EXECUTE FUNCTION gamma.refuse_change();

-- Roles get the rights that they have on the other tables.
DO $$
DECLARE held record;
BEGIN
    FOR held IN
        SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
        FROM pg_class, aclexplode(relacl) WHERE oid = 'gamma.dividends'::regclass
    LOOP
        EXECUTE format('GRANT %s ON gamma.confirmed_readings TO %s', held.privilege_type, held.role);
    END LOOP;
END $$;

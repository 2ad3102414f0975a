-- A payment names an invoice, a contract or a customer.
ALTER TABLE payments ADD COLUMN contract TEXT NOT NULL DEFAULT '';
ALTER TABLE payments ADD COLUMN customer TEXT NOT NULL DEFAULT '';
ALTER TABLE payments ADD COLUMN cancelled BIGINT NOT NULL DEFAULT 0;
CREATE INDEX payments_by_import ON payments (import_id, payment);
CREATE INDEX payments_by_customer ON payments (customer) WHERE customer <> '';

-- So that a list need not open each document. It is empty on the rows of schema 1.
ALTER TABLE documents ADD COLUMN customer_name TEXT NOT NULL DEFAULT '';

-- How one version of a customer's payment was shared out when it was imported.
CREATE TABLE payment_shares (
    payment     TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    position    BIGINT NOT NULL,
    contract    TEXT NOT NULL,
    invoice     TEXT NOT NULL,
    cents       BIGINT NOT NULL,
    PRIMARY KEY (payment, import_id, row_no, position)
) WITHOUT ROWID; -- append-only

-- 0 on the rows of schema 1, when an extra outside the supply was never billed, and so may have been entered again.
ALTER TABLE extras ADD COLUMN billed_apart BIGINT NOT NULL DEFAULT 0;

-- An undo takes its place among the imports, and names the one whose rows no longer count.
ALTER TABLE imports ADD COLUMN undoes BIGINT NOT NULL DEFAULT 0;
CREATE UNIQUE INDEX imports_undone ON imports (undoes) WHERE undoes > 0;
CREATE INDEX extras_by_import ON extras (import_id, extra);

-- Every row is stored whole. amended is 1 if its file gave only some columns, and 2 if it gave them for another row of the contract.
ALTER TABLE contracts ADD COLUMN amended BIGINT NOT NULL DEFAULT 0;

-- What operators did to an account: adjustments, payment plans and voids.
CREATE TABLE decisions (
    contract    TEXT NOT NULL,
    ordinal     BIGINT NOT NULL,
    run         BIGINT NOT NULL REFERENCES runs,
    body        TEXT NOT NULL,
    PRIMARY KEY (contract, ordinal)
); -- append-only

-- The rebills that were left to a contract's next invoice. Its ledger says which are done.
CREATE TABLE deferred_rebills (
    contract    TEXT NOT NULL,
    ordinal     BIGINT NOT NULL,
    run         BIGINT NOT NULL REFERENCES runs,
    body        TEXT NOT NULL,
    PRIMARY KEY (contract, ordinal)
); -- append-only

-- All that is in no document and no imported file, once more and in order, to be written beside the documents.
-- body is the entry's line, compressed; documents is how many had been issued.
CREATE TABLE journal (
    id          INTEGER PRIMARY KEY,
    documents   BIGINT NOT NULL,
    sha256      TEXT NOT NULL,
    body        BLOB NOT NULL
); -- append-only

-- The journal's files that are safely written.
CREATE TABLE journal_files (
    first_id    INTEGER PRIMARY KEY,
    last_id     BIGINT NOT NULL
); -- append-only

-- What has left, and what was answered. attempt tells a document's debits apart; import_id is 0 unless a file brought the entry.
CREATE TABLE outbox (
    id          INTEGER PRIMARY KEY,
    channel     TEXT NOT NULL,
    seq         BIGINT NOT NULL,
    attempt     TEXT NOT NULL,
    state       TEXT NOT NULL,
    reference   TEXT NOT NULL,
    day         TEXT NOT NULL,
    note        TEXT NOT NULL,
    detail      TEXT NOT NULL,
    run         BIGINT NOT NULL REFERENCES runs,
    import_id   BIGINT NOT NULL
); -- append-only
CREATE INDEX outbox_by_document ON outbox (seq, channel, attempt);
CREATE INDEX outbox_by_reference ON outbox (channel, reference) WHERE reference <> '';
CREATE INDEX outbox_by_import ON outbox (import_id) WHERE import_id > 0;

-- The counters of the FatturaPA files that needed another name.
CREATE TABLE einvoice_renames (
    counter     BIGINT PRIMARY KEY,
    seq         BIGINT NOT NULL
); -- append-only

-- Direct debits. payment is the EndToEndId, message the file's MsgId and batch the PmtInfId. The outbox says which came back.
CREATE TABLE debits (
    payment     TEXT PRIMARY KEY,
    message     TEXT NOT NULL,
    batch       TEXT NOT NULL,
    run         BIGINT NOT NULL REFERENCES runs,
    seq         BIGINT NOT NULL,
    contract    TEXT NOT NULL,
    invoice     TEXT NOT NULL,
    collected   TEXT NOT NULL,
    paid_on     TEXT NOT NULL,
    cents       BIGINT NOT NULL,
    body        TEXT NOT NULL
); -- append-only
CREATE INDEX debits_by_message ON debits (message, payment);
CREATE INDEX debits_by_batch ON debits (batch, payment);
CREATE INDEX debits_by_document ON debits (seq);
CREATE INDEX debits_by_day ON debits (collected);

CREATE TABLE debit_files (
    message     TEXT PRIMARY KEY,
    run         BIGINT NOT NULL REFERENCES runs,
    body        TEXT NOT NULL
); -- append-only

-- The mandates that a debit's return has shown to be no good.
CREATE TABLE suspensions (
    contract    TEXT NOT NULL,
    payment     TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    mandate     TEXT NOT NULL,
    PRIMARY KEY (contract, payment, import_id)
) WITHOUT ROWID; -- append-only

-- Which payment each movement of a bank's statement is. posts is 0 if an operator had corrected that already.
CREATE TABLE movements (
    import_id   BIGINT NOT NULL,
    position    BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    payment     TEXT NOT NULL,
    source      TEXT NOT NULL,
    reference   TEXT NOT NULL,
    day         TEXT NOT NULL,
    cents       BIGINT NOT NULL,
    invoice     TEXT NOT NULL,
    note        TEXT NOT NULL,
    posts       BIGINT NOT NULL,
    PRIMARY KEY (import_id, position)
); -- append-only
CREATE INDEX movements_by_payment ON movements (payment, import_id);
CREATE INDEX movements_by_reference ON movements (day, cents, reference);
CREATE INDEX movements_by_invoice ON movements (day, cents, invoice);

-- Each change of a console login. digest is of its role and its password's hash, and empty once it is removed.
CREATE TABLE user_changes (
    id          INTEGER PRIMARY KEY,
    run         BIGINT NOT NULL,
    name        TEXT NOT NULL,
    digest      TEXT NOT NULL
); -- append-only

-- The hashes of the rows that a commit added to an append-only table, for one owner: an import, a run or a range of keys.
-- documents is how many had been issued. chain runs through all seals, and ends in the records' head.
CREATE TABLE seals (
    id          INTEGER PRIMARY KEY,
    name        TEXT NOT NULL,
    owner       BIGINT NOT NULL,
    row_count   BIGINT NOT NULL,
    documents   BIGINT NOT NULL,
    chain       BLOB NOT NULL,
    hashes      BLOB NOT NULL
); -- append-only
CREATE INDEX seals_by_owner ON seals (name, owner);

-- The rest follows from the tables above.

-- The imports whose rows a restored database lacks, with the flags that they were read with.
CREATE TABLE missing_imports (
    import_id   BIGINT PRIMARY KEY,
    flags       TEXT NOT NULL
);

-- The contracts and points that need each. The empty name is everybody.
CREATE TABLE missing_needs (
    name        TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    PRIMARY KEY (name, import_id)
) WITHOUT ROWID;
CREATE INDEX missing_needs_by_import ON missing_needs (import_id);

ALTER TABLE accounts ADD COLUMN void BIGINT NOT NULL DEFAULT 0;
CREATE INDEX accounts_by_customer ON accounts (customer);

-- The outbox's entry that counts. entry is 0 for a document that waits without one.
CREATE TABLE deliveries (
    channel     TEXT NOT NULL,
    seq         BIGINT NOT NULL,
    attempt     TEXT NOT NULL,
    state       TEXT NOT NULL,
    entry       BIGINT NOT NULL,
    PRIMARY KEY (channel, seq, attempt)
) WITHOUT ROWID;
CREATE INDEX deliveries_by_state ON deliveries (channel, state, seq);

-- What each document posts to its contract's account.
CREATE TABLE postings (
    contract    TEXT NOT NULL,
    day         TEXT NOT NULL,
    ordinal     BIGINT NOT NULL,
    body        TEXT NOT NULL,
    PRIMARY KEY (contract, day, ordinal)
) WITHOUT ROWID;

-- The payments that count, by contract. day is when one begins to count: paid_on, or its document's date if later.
CREATE TABLE matched_payments (
    contract    TEXT NOT NULL,
    day         TEXT NOT NULL,
    payment     TEXT NOT NULL,
    position    BIGINT NOT NULL,
    invoice     TEXT NOT NULL,
    paid_on     TEXT NOT NULL,
    cents       BIGINT NOT NULL,
    PRIMARY KEY (contract, day, payment, position)
) WITHOUT ROWID;
CREATE INDEX matched_payments_by_payment ON matched_payments (payment);

-- What was open after a day, so that a run reads only the later postings and payments.
CREATE TABLE checkpoints (
    contract    TEXT PRIMARY KEY,
    through     TEXT NOT NULL,
    body        TEXT NOT NULL
);

-- What stands for a contract's old readings and months, so that a run reads only the later ones.
CREATE TABLE settled (
    contract    TEXT PRIMARY KEY,
    point       TEXT NOT NULL,
    through     TEXT NOT NULL,
    body        TEXT NOT NULL
);
CREATE INDEX settled_by_day ON settled (through);

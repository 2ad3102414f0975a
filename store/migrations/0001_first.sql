-- Days and months are ISO text, decimals are text, and sums of money are whole cents.
-- Each statement ends with a semicolon at the end of a line. The dialect adds the
-- guards against UPDATE and DELETE to every table marked append-only.

-- Who did what, and how it ended.
CREATE TABLE runs (
    id          BIGINT PRIMARY KEY,
    command     TEXT NOT NULL,
    actor       TEXT NOT NULL,
    arguments   TEXT NOT NULL,
    reason      TEXT NOT NULL,
    started_at  TEXT NOT NULL
); -- append-only

CREATE TABLE run_ends (
    run         BIGINT PRIMARY KEY REFERENCES runs,
    ended_at    TEXT NOT NULL,
    outcome     TEXT NOT NULL,
    summary     TEXT NOT NULL
); -- append-only

-- Inputs. Of the rows with one key, that of the latest import counts.
CREATE TABLE imports (
    id          BIGINT PRIMARY KEY,
    run         BIGINT NOT NULL REFERENCES runs,
    name        TEXT NOT NULL,
    sha256      TEXT NOT NULL,
    options     TEXT NOT NULL,
    kind        TEXT NOT NULL,
    row_count   BIGINT NOT NULL,
    imported_at TEXT NOT NULL
); -- append-only
CREATE INDEX imports_by_hash ON imports (sha256);
CREATE INDEX imports_by_run ON imports (run);

CREATE TABLE contracts (
    contract    TEXT NOT NULL,
    valid_from  TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    terms       TEXT NOT NULL,
    PRIMARY KEY (contract, valid_from, import_id, row_no)
) WITHOUT ROWID; -- append-only
CREATE INDEX contracts_by_import ON contracts (import_id, contract);

-- repeat is 0, or the row when a file gives one key more than once.
CREATE TABLE readings (
    point       TEXT NOT NULL,
    day         TEXT NOT NULL,
    kind        TEXT NOT NULL,
    event       TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    repeat      BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    registers   TEXT NOT NULL,
    PRIMARY KEY (point, day, kind, event, import_id, repeat)
) WITHOUT ROWID; -- append-only

-- A day of a load curve in one row. No quarters means cancelled.
CREATE TABLE curves (
    point       TEXT NOT NULL,
    day         TEXT NOT NULL,
    kind        TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    position    BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    quarters    BLOB NOT NULL,
    PRIMARY KEY (point, day, kind, import_id, position)
) WITHOUT ROWID; -- append-only

CREATE TABLE extras (
    extra       TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    contract    TEXT NOT NULL,
    body        TEXT NOT NULL,
    PRIMARY KEY (extra, import_id, row_no)
) WITHOUT ROWID; -- append-only
CREATE INDEX extras_by_contract ON extras (contract);

CREATE TABLE payments (
    payment     TEXT NOT NULL,
    import_id   BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    invoice     TEXT NOT NULL,
    day         TEXT NOT NULL,
    cents       BIGINT NOT NULL,
    PRIMARY KEY (payment, import_id, row_no)
) WITHOUT ROWID; -- append-only
CREATE INDEX payments_by_invoice ON payments (invoice);

-- What holds for all contracts: offers, rates, indices, PCS, profiles and ECB rates, each as JSON.
CREATE TABLE prices (
    import_id   BIGINT NOT NULL,
    position    BIGINT NOT NULL,
    row_no      BIGINT NOT NULL,
    kind        TEXT NOT NULL,
    body        TEXT NOT NULL,
    PRIMARY KEY (import_id, position)
); -- append-only

CREATE TABLE releases (
    contract    TEXT NOT NULL,
    month       TEXT NOT NULL,
    run         BIGINT NOT NULL REFERENCES runs,
    quantity    TEXT NOT NULL,
    PRIMARY KEY (contract, month, run)
); -- append-only

CREATE TABLE manual_instalments (
    contract    TEXT NOT NULL,
    ordinal     BIGINT NOT NULL,
    run         BIGINT NOT NULL REFERENCES runs,
    body        TEXT NOT NULL,
    PRIMARY KEY (contract, ordinal)
); -- append-only

-- The logo, colour and wording that documents were printed with.
CREATE TABLE styles (
    id          BIGINT PRIMARY KEY,
    sha256      TEXT NOT NULL UNIQUE,
    body        BLOB NOT NULL
); -- append-only

-- seq counts all documents, serial those of a year, ordinal those of a contract.
-- body is the JSON file, compressed; known is the last import that it could see.
CREATE TABLE documents (
    seq         INTEGER PRIMARY KEY,
    number      TEXT NOT NULL UNIQUE,
    serial      BIGINT NOT NULL,
    contract    TEXT NOT NULL,
    ordinal     BIGINT NOT NULL,
    day         TEXT NOT NULL,
    due         TEXT NOT NULL,
    period      TEXT NOT NULL,
    kind        TEXT NOT NULL,
    total       BIGINT NOT NULL,
    to_pay      BIGINT NOT NULL,
    late_points TEXT NOT NULL,
    run         BIGINT NOT NULL REFERENCES runs,
    style       BIGINT NOT NULL REFERENCES styles,
    known       BIGINT NOT NULL,
    sha256      BLOB NOT NULL,
    chain       BLOB NOT NULL,
    body        BLOB NOT NULL,
    UNIQUE (contract, ordinal)
); -- append-only
CREATE INDEX documents_by_day ON documents (day);
CREATE INDEX documents_by_period ON documents (period);

-- The key that makes it impossible to bill a month twice. round passes 1 only for a month that was taken back.
CREATE TABLE billed_months (
    contract    TEXT NOT NULL,
    month       TEXT NOT NULL,
    round       BIGINT NOT NULL,
    seq         BIGINT NOT NULL,
    PRIMARY KEY (contract, month, round)
) WITHOUT ROWID; -- append-only

-- Each PDF that was written for a document: one, unless another version of the program drew it again.
CREATE TABLE pdfs (
    seq         BIGINT NOT NULL,
    sha256      BLOB NOT NULL,
    PRIMARY KEY (seq, sha256)
) WITHOUT ROWID; -- append-only

-- The counter behind each FatturaPA file's name.
CREATE TABLE einvoices (
    seq         INTEGER PRIMARY KEY,
    counter     BIGINT NOT NULL UNIQUE
); -- append-only

-- The rest follows from the tables above, and is kept so that a night need not read them all.

-- wake is the first day on which a run must look at the contract; empty is any day.
CREATE TABLE accounts (
    contract    TEXT PRIMARY KEY,
    point       TEXT NOT NULL,
    first_day   TEXT NOT NULL,
    last_day    TEXT NOT NULL,
    wake        TEXT NOT NULL,
    customer    TEXT NOT NULL,
    name        TEXT NOT NULL,
    code        TEXT NOT NULL,
    offer       TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX accounts_by_point ON accounts (point);

-- billed_to is the last day that stands billed; balance is the cuscinetto, or NULL without one.
CREATE TABLE ledgers (
    contract    TEXT PRIMARY KEY,
    billed_to   TEXT NOT NULL,
    closed      BIGINT NOT NULL,
    balance     BIGINT,
    body        BLOB NOT NULL
);

CREATE TABLE holds (
    contract    TEXT PRIMARY KEY,
    month       TEXT NOT NULL,
    reason      TEXT NOT NULL,
    message     TEXT NOT NULL,
    quantity    TEXT NOT NULL
) WITHOUT ROWID;

-- Documents that are issued and whose files may not be on disk yet.
CREATE TABLE unwritten (
    first_seq   BIGINT PRIMARY KEY,
    last_seq    BIGINT NOT NULL
);

-- For each period: its documents and their total, its invoices and how many of those were estimated.
CREATE TABLE period_totals (
    period      TEXT PRIMARY KEY,
    documents   BIGINT NOT NULL,
    total       BIGINT NOT NULL,
    invoices    BIGINT NOT NULL,
    estimated   BIGINT NOT NULL
);

CREATE TABLE state (
    name        TEXT PRIMARY KEY,
    value       TEXT NOT NULL
);

-- The run that workers share, on PostgreSQL. committed counts its batches, and documents what they issued.
CREATE TABLE plans (
    run         BIGINT PRIMARY KEY,
    body        TEXT NOT NULL,
    closed      BIGINT NOT NULL,
    round       BIGINT NOT NULL,
    committed   BIGINT NOT NULL,
    documents   BIGINT NOT NULL
);

-- documents is set once the batch is rated; first_seq, last_seq and result when it is committed.
CREATE TABLE batches (
    run         BIGINT NOT NULL,
    number      BIGINT NOT NULL,
    contracts   TEXT NOT NULL,
    documents   BIGINT,
    first_seq   BIGINT NOT NULL DEFAULT 0,
    last_seq    BIGINT NOT NULL DEFAULT 0,
    result      TEXT NOT NULL DEFAULT '',
    failures    BIGINT NOT NULL DEFAULT 0,
    problem     TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (run, number)
);

-- The logins of the web console.
CREATE TABLE users (
    name        TEXT PRIMARY KEY,
    role        TEXT NOT NULL,
    password    TEXT NOT NULL
);

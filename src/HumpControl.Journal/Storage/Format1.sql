-- The journal's format 1, which docs/commissioning/journal.md explains.
-- A released script never changes: a later format adds its own.
-- Every *_ms column is in milliseconds since 1970, UTC.

CREATE TABLE runs (
  run INTEGER PRIMARY KEY,
  token TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL, -- live, shadow or simulated
  version TEXT NOT NULL,
  yard TEXT NOT NULL,
  time_zone TEXT NOT NULL,
  shifts TEXT NOT NULL,
  wheel_on_rail_limit REAL NOT NULL,
  wheel_on_shoe_limit REAL NOT NULL,
  started_ms INTEGER NOT NULL,
  last_written_ms INTEGER NOT NULL
);

CREATE TABLE trains (
  train INTEGER PRIMARY KEY,
  run INTEGER NOT NULL,
  live_train INTEGER NOT NULL, -- the number that its run gave it
  name TEXT NOT NULL,
  revision INTEGER NOT NULL,
  listed_ms INTEGER NOT NULL,
  started_ms INTEGER,
  humped_ms INTEGER
);
CREATE INDEX trains_by_time ON trains (listed_ms);
CREATE INDEX trains_by_end ON trains (humped_ms);
CREATE INDEX trains_by_live_number ON trains (live_train);

CREATE TABLE wagons (
  train INTEGER NOT NULL,
  place INTEGER NOT NULL, -- from 1, in humping order
  wagon TEXT NOT NULL,
  type TEXT NOT NULL,
  axles INTEGER NOT NULL,
  gross_t REAL NOT NULL,
  listed_track INTEGER NOT NULL,
  handling TEXT NOT NULL,
  PRIMARY KEY (train, place)
) WITHOUT ROWID;
CREATE INDEX wagons_by_number ON wagons (wagon);

-- In order of time, and with every figure that a report adds up, so that a report is one pass over one table.
CREATE TABLE cuts (
  left_ms INTEGER NOT NULL,
  train INTEGER NOT NULL,
  first_wagon INTEGER NOT NULL,
  wagons INTEGER NOT NULL,
  gross_t REAL NOT NULL,
  pushed_s REAL NOT NULL, -- since the cut before it left, or its train was started
  exit_error_mps REAL, -- null unless it was braked at its last position
  wheel_on_rail REAL,
  wheel_on_shoe REAL,
  below_limit_s REAL,
  too_fast INTEGER NOT NULL,
  limited_by_stability INTEGER NOT NULL,
  track INTEGER NOT NULL,
  listed_track INTEGER NOT NULL,
  cut INTEGER NOT NULL,
  lost INTEGER NOT NULL,
  coupling_mps REAL,
  gap_m REAL,
  mass_t REAL,
  resistance_n_per_kn REAL,
  ended_ms INTEGER,
  PRIMARY KEY (left_ms, train, first_wagon)
) WITHOUT ROWID;
CREATE UNIQUE INDEX cuts_by_train ON cuts (train, first_wagon);

CREATE TABLE positions (
  train INTEGER NOT NULL,
  first_wagon INTEGER NOT NULL,
  position INTEGER NOT NULL,
  ceiling INTEGER,
  limiting_wagon INTEGER, -- from 1, in the cut
  limiting_mode TEXT,
  spans TEXT, -- JSON: [[first wagon, last wagon, step], ...]
  target_mps REAL,
  entry_mps REAL,
  exit_mps REAL,
  highest_step INTEGER,
  limited_by_stability INTEGER NOT NULL,
  PRIMARY KEY (train, first_wagon, position)
) WITHOUT ROWID;

CREATE TABLE alarms (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL,
  raised_ms INTEGER NOT NULL,
  ended_ms INTEGER,
  outlasted_run INTEGER NOT NULL DEFAULT 0, -- it still stood when its run ended
  alarm TEXT NOT NULL,
  stops INTEGER NOT NULL,
  device TEXT,
  train INTEGER,
  cut INTEGER,
  wagon INTEGER,
  track INTEGER,
  value REAL
);
CREATE INDEX alarms_by_time ON alarms (raised_ms);
CREATE INDEX alarms_by_train ON alarms (train) WHERE train IS NOT NULL;
CREATE INDEX alarms_standing ON alarms (alarm) WHERE ended_ms IS NULL;

CREATE TABLE orders (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL,
  at_ms INTEGER NOT NULL,
  name TEXT NOT NULL,
  detail TEXT NOT NULL,
  given_by TEXT,
  reason TEXT,
  outcome TEXT NOT NULL,
  cause TEXT
);
CREATE INDEX orders_by_time ON orders (at_ms);

CREATE TABLE modes (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL,
  at_ms INTEGER NOT NULL,
  mode TEXT NOT NULL
);
CREATE INDEX modes_by_time ON modes (at_ms);

-- The last that was learnt of each retarder in each quarter of an hour.
CREATE TABLE retarders (
  retarder TEXT NOT NULL,
  quarter INTEGER NOT NULL, -- at_ms / 900000
  at_ms INTEGER NOT NULL,
  strength REAL NOT NULL,
  strength_sd REAL NOT NULL,
  apply_s REAL NOT NULL,
  release_s REAL NOT NULL,
  nominal_apply_s REAL NOT NULL,
  nominal_release_s REAL NOT NULL,
  PRIMARY KEY (retarder, quarter)
) WITHOUT ROWID;

-- Times for which entries were lost, because the journal could not be written for too long.
CREATE TABLE gaps (
  from_ms INTEGER NOT NULL,
  to_ms INTEGER NOT NULL,
  entries INTEGER NOT NULL
);

-- What a restart takes up. Both documents are JSON, with a format of their own.
CREATE TABLE state (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  at_ms INTEGER NOT NULL,
  controller BLOB,
  office BLOB
);

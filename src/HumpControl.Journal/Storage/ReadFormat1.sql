-- Shows a format 1 journal as the scripts after it would leave it, to a reader that may not change the file.

CREATE TEMP TABLE trains_braked_by (train INTEGER PRIMARY KEY, braked_by TEXT NOT NULL);
INSERT INTO trains_braked_by SELECT train, 'shadow' FROM trains JOIN runs USING (run) WHERE kind = 'shadow';
INSERT OR IGNORE INTO trains_braked_by
  SELECT t.train, 'unknown' FROM alarms a JOIN trains t
  WHERE a.alarm = 'retarder_manual' AND t.started_ms <= coalesce(a.ended_ms, t.started_ms)
    AND coalesce(t.humped_ms + 60000, a.raised_ms) >= a.raised_ms;
CREATE TEMP VIEW cuts AS
  SELECT *, coalesce((SELECT braked_by FROM trains_braked_by WHERE train = c.train), 'controller') AS braked_by FROM main.cuts c;

CREATE TEMP VIEW wagons AS SELECT *, NULL AS length_m, NULL AS tare_t FROM main.wagons;

CREATE TEMP TABLE retarder_designs (retarder TEXT, since_ms INTEGER, design TEXT);

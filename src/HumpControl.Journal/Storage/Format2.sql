-- Format 2. Whatever is added here and read back must also be in ReadFormat1.sql.

ALTER TABLE cuts ADD COLUMN braked_by TEXT NOT NULL DEFAULT 'controller'; -- or hand, shadow or unknown

-- Format 1 knew that some lever was on manual, but not which cuts went through its retarder.
UPDATE cuts SET braked_by = 'unknown' WHERE train IN (
  SELECT t.train FROM alarms a JOIN trains t
  WHERE a.alarm = 'retarder_manual' AND t.started_ms <= coalesce(a.ended_ms, t.started_ms)
    AND coalesce(t.humped_ms + 60000, a.raised_ms) >= a.raised_ms);
UPDATE cuts SET braked_by = 'shadow' WHERE train IN (SELECT train FROM trains JOIN runs USING (run) WHERE kind = 'shadow');

ALTER TABLE wagons ADD COLUMN length_m REAL; -- as the list stated it, if it did
ALTER TABLE wagons ADD COLUMN tare_t REAL; -- likewise

-- A row for each change to what the yard file says of a retarder. What was learnt before it was a share of other figures.
CREATE TABLE retarder_designs (
  retarder TEXT NOT NULL,
  since_ms INTEGER NOT NULL, -- 0 in a retarder's first row
  design TEXT NOT NULL, -- a digest of those figures
  PRIMARY KEY (retarder, since_ms)
) WITHOUT ROWID;

-- The forms that docs/sql.md and docs/errors.md give in place of those that mislead or crash.
CREATE TABLE staff (id INT PRIMARY KEY, team VARCHAR(8), v INT);
INSERT INTO staff VALUES (1, 'dev', 4), (2, 'dev', 4), (3, 'ops', 25), (4, 'qa', 100), (5, 'new', NULL);

-- A NULL total, through a view and a derived table.
CREATE VIEW by_team AS SELECT team, HERMES_PACK_GROUP_SUM(v) AS total FROM staff GROUP BY team;
SELECT team FROM by_team WHERE total <=> NULL;
-- => new
SELECT team FROM by_team WHERE NOT (total <=> NULL) ORDER BY team;
-- => dev
-- => ops
-- => qa
SELECT team FROM (SELECT team, HERMES_PACK_GROUP_SUM(v) AS total FROM staff GROUP BY team) AS d WHERE total <=> NULL;
-- => new
SELECT COUNT(*) FROM (SELECT HERMES_PACK_GROUP_SUM(v) AS total FROM staff GROUP BY team) AS d WHERE NOT (total <=> NULL);
-- => 3

-- Decrypted text sorts as text.
SELECT HERMES_DEC_SUM(total) AS n FROM by_team WHERE team <> 'new' ORDER BY n;
-- => 100
-- => 25
-- => 8
SELECT team FROM by_team WHERE team <> 'new' ORDER BY CAST(HERMES_DEC_SUM(total) AS DECIMAL(65, 2));
-- => dev
-- => ops
-- => qa
SELECT team, CAST(HERMES_DEC_SUM(HERMES_PACK_GROUP_SUM(v)) AS DECIMAL(65, 2)) AS n FROM staff GROUP BY team ORDER BY n DESC LIMIT 3;
-- => qa 100.00
-- => ops 25.00
-- => dev 8.00

-- A ciphertext compares as 0, and does not equal another of the same number.
SELECT team FROM staff GROUP BY team HAVING HERMES_PACK_GROUP_SUM(v) > 20;
SELECT HERMES_ENC_SINGULAR(1) = HERMES_ENC_SINGULAR(1);
-- => 0
SELECT team FROM staff GROUP BY team HAVING CAST(HERMES_DEC_SUM(HERMES_PACK_GROUP_SUM(v)) AS DECIMAL(65, 2)) > 20 ORDER BY team;
-- => ops
-- => qa

-- SUM adds digits of a quotient that a function is not given.
SELECT SUM(v / 3), HERMES_DEC_SUM(HERMES_PACK_GROUP_SUM(v / 3)), HERMES_DEC_SUM(HERMES_PACK_GROUP_SUM(v / 3, 6)) FROM staff;
-- => 44.3333 44.3332 44.333200
SELECT SUM(CAST(v / 3 AS DECIMAL(18, 6))), HERMES_DEC_SUM(HERMES_PACK_GROUP_SUM(CAST(v / 3 AS DECIMAL(18, 6)))) FROM staff;
-- => 44.333332 44.333332
SELECT SUM(v) / 3, CAST(HERMES_DEC_SUM(HERMES_PACK_GROUP_SUM(v)) AS DECIMAL(65, 0)) / 3 FROM staff;
-- => 44.3333 44.3333

-- A join updates a row once, however many edits match it.
CREATE TABLE packs AS SELECT team, HERMES_PACK_KEYED(id, v) AS pack FROM staff WHERE v IS NOT NULL GROUP BY team;
CREATE TABLE edits (team VARCHAR(8), k INT, v INT);
INSERT INTO edits VALUES ('dev', 1, 5), ('dev', 2, 5), ('ops', 3, 26);
UPDATE packs JOIN edits USING (team) SET pack = HERMES_PACK_PUT(pack, k, v);
SELECT HERMES_DEC_SUM(pack) FROM packs WHERE team = 'dev';
-- => 9
UPDATE packs SET pack = HERMES_PACK_PUT(HERMES_PACK_PUT(pack, 1, 11), 2, 22) WHERE team = 'dev';
SELECT HERMES_DEC_VECTOR(pack) FROM packs WHERE team = 'dev';
-- => 11,22
UPDATE packs JOIN (SELECT *, ROW_NUMBER() OVER (PARTITION BY team ORDER BY k) AS n FROM edits) AS e USING (team)
SET pack = HERMES_PACK_PUT(pack, k, v) WHERE n = 1;
UPDATE packs JOIN (SELECT *, ROW_NUMBER() OVER (PARTITION BY team ORDER BY k) AS n FROM edits) AS e USING (team)
SET pack = HERMES_PACK_PUT(pack, k, v) WHERE n = 2;
SELECT team, HERMES_DEC_VECTOR(pack) FROM packs ORDER BY team;
-- => dev 5,5
-- => ops 26
-- => qa 100

-- A key set holds a key once, however often a join repeats its row.
CREATE TABLE everyone AS SELECT HERMES_PACK_KEYED(id, v) AS pack FROM staff;
CREATE TABLE shifts (id INT);
INSERT INTO shifts VALUES (1), (3), (3), (3), (4), (4);
SELECT SUM(v) FROM staff JOIN shifts USING (id);
-- => 279
SELECT SUM(v) FROM staff WHERE id IN (SELECT id FROM shifts);
-- => 129
SELECT HERMES_DEC_SUM(HERMES_PACK_SUM_WHERE(pack, (SELECT HERMES_KEY_SET(id) FROM staff JOIN shifts USING (id)))) FROM everyone;
-- => 129
SELECT HERMES_DEC_SUM(HERMES_PACK_SUM_WHERE(pack, s)) FROM everyone, (
  SELECT HERMES_KEY_SET(id) AS s
  FROM (SELECT id, ROW_NUMBER() OVER (PARTITION BY id) AS n FROM staff JOIN shifts USING (id)) AS numbered
  GROUP BY n) AS sets;
-- => 279

-- A stored function's constant result, by way of a variable.
CREATE FUNCTION bonus(year INT) RETURNS INT DETERMINISTIC RETURN year - 2000;
SET @bonus = bonus(2030);
SELECT HERMES_DEC_SUM(HERMES_ENC_SINGULAR(@bonus)) FROM staff WHERE id = 1;
-- => 30
SELECT HERMES_DEC_SUM(HERMES_PACK_GROUP_SUM(@bonus)) FROM staff;
-- => 150

-- A parameter that is NULL or a DECIMAL, by way of a variable.
PREPARE encrypt FROM 'SELECT HERMES_DEC_SUM(HERMES_ENC_SINGULAR(@v, 2))';
SET @v = NULL;
EXECUTE encrypt;
-- => NULL
SET @v = 12345678901234567.25;
EXECUTE encrypt;
-- => 12345678901234567.25
SET @v = NULL;
EXECUTE encrypt;
-- => NULL

TRUNCATE TABLE tip
REPLACE INTO tip VALUES (NULL, 91827005)
refused: RENAME TABLE staff TO people, desk TO staff
RENAME TABLE staff TO people
RENAME TABLE desk TO staff
SELECT * FROM people WHERE salary > 91827100
SELECT * FROM staff
ALTER TABLE loan RENAME TO credit, MODIFY paid BIGINT
SHOW CREATE TABLE credit
INSERT INTO credit (code, owed, paid) VALUES ('z', 91827001, 91827002)
SELECT * FROM loan
words: RENAME TABLE people TO staff
words: RENAME TABLE people TO credit
RENAME TABLE people TO other, nothing TO something
refused: RENAME TABLE people TO spare, credit TO people, spare TO credit
refused: RENAME TABLE people TO mysql.people
RENAME TABLE staff TO spare, people TO staff
SELECT SUM(salary) FROM staff

-- Like any such statement it commits, also if it fails, and it works on locked tables.
BEGIN
UPDATE staff SET bonus = 91827001
ALTER TABLE staff DROP nothing
ROLLBACK
LOCK TABLES staff WRITE
ALTER TABLE staff CHANGE bonus extra BIGINT
SELECT extra FROM staff
UNLOCK TABLES

DROP TABLE tip, nothing
SELECT * FROM tip
DROP TABLE IF EXISTS tip, nothing, credit
CREATE TABLE credit (owed INT)
INSERT INTO credit VALUES (5)
SELECT * FROM credit WHERE owed = 5
RENAME TABLE staff TO tip
SELECT * FROM tip
DROP TABLE tip CASCADE
SELECT * FROM tip

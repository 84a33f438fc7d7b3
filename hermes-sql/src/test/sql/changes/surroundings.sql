-- A table that has its database's name
RENAME TABLE tip TO changed_surroundings
SELECT COUNT(*) FROM desk WHERE id IN (SELECT bonus - 91827009 FROM changed_surroundings.staff)
CREATE TABLE IF NOT EXISTS changed_surroundings.log (a INT)
RENAME TABLE changed_surroundings TO tip

-- A view means what it meant when it was made.
CREATE FUNCTION rate(h INT) RETURNS INT DETERMINISTIC RETURN 2
CREATE VIEW rated AS WITH `w` (a) AS (SELECT 1) SELECT salary, rate(hours) AS r, CONCAT(id, a) AS c FROM staff, w
USE hermes
SELECT SUM(salary * r) FROM changed_surroundings.rated
USE changed_surroundings
CREATE VIEW seated AS SELECT salary FROM staff WHERE id IN (SELECT id FROM desk) AND ELT(id, 'a', 'b') = 'A' WITH CHECK OPTION
CREATE VIEW rooms AS SELECT room, salary FROM desk LEFT JOIN staff ON salary > 91827150 AND name = room
SELECT * FROM rooms
CREATE TEMPORARY TABLE desk (id INT)
refused: SELECT * FROM seated
ALTER TABLE desk RENAME spare
ALTER TABLE spare RENAME rooms
SELECT * FROM seated
refused: DELETE FROM rooms
DROP TEMPORARY TABLE rooms
SET NAMES utf8mb4 COLLATE utf8mb4_bin
refused: SELECT * FROM seated
SELECT * FROM rooms
SET NAMES utf8mb4
CREATE VIEW placed AS SELECT salary FROM staff s WHERE EXISTS (SELECT 1 FROM desk WHERE id = s.id)
ALTER TABLE desk RENAME COLUMN id TO staff_id
refused: SELECT * FROM placed
refused: SELECT * FROM seated
mariadb: CREATE VIEW bands AS SELECT hours DIV 30 AS band, SUM(salary) AS s FROM staff GROUP BY band
mariadb: ALTER TABLE staff ADD band INT DEFAULT 0
mariadb: SELECT * FROM bands

-- Stored programs
refused: CREATE PROCEDURE p() BEGIN ALTER TABLE staff DROP name; ALTER TABLE staff ADD name INT; END
refused: CREATE PROCEDURE p() BEGIN DROP TABLE desk, staff; END
CREATE PROCEDURE p() BEGIN ALTER TABLE staff ADD x INT; TRUNCATE TABLE tip; DROP TABLE log; END
DROP TRIGGER IF EXISTS staff

-- Transactions and locks
BEGIN
REPLACE INTO tip VALUES (NULL, 91827003)
CREATE TABLE IF NOT EXISTS tip (a INT)
ROLLBACK
LOCK TABLES tip WRITE
/*!40000 ALTER TABLE tip DISABLE KEYS */
REPLACE INTO tip VALUES (NULL, 91827004)
/*!40000 ALTER TABLE tip ENABLE KEYS */
UNLOCK TABLES
SET autocommit = 0
ALTER TABLE staff MODIFY salary DECIMAL(14,2) NOT NULL DEFAULT 91827008
SET TRANSACTION ISOLATION LEVEL READ COMMITTED
SET autocommit = 1
refused: TRUNCATE TABLE hermes_cells
refused: DELETE FROM changed_surroundings.hermes_cells

-- Checks and keys
refused: ALTER TABLE tip ADD CHECK (amount > (SELECT 0))
words: ALTER TABLE tip ADD CONSTRAINT k CHECK (amont > 91827005)
ALTER TABLE tip ADD CONSTRAINT k CHECK (tip.amount > 0)
ALTER TABLE tip ADD id INT AUTO_INCREMENT PRIMARY KEY
RENAME TABLE tip TO tips
UPDATE tips SET amount = amount + 1
SELECT * FROM tips
CREATE INDEX salary ON staff (hours)
refused: ALTER TABLE staff ADD INDEX hermes_i (hours)
mariadb: refused: CREATE OR REPLACE INDEX code ON loan (code)

-- Rows through ordinary views get the defaults of encrypted columns. A broken view does not hide those.
CREATE VIEW broken AS SELECT a FROM log
DROP TABLE log
CREATE VIEW names AS SELECT id, name FROM staff
CREATE VIEW others (n, who) AS SELECT id, name FROM names
INSERT INTO names VALUES (9, 'i')
INSERT IGNORE INTO names VALUES (9, 'j'), (10, 'k')
REPLACE changed_surroundings.others VALUES (11, 'l')
INSERT INTO names SELECT id + 100, name FROM staff
refused: INSERT INTO names SELECT id + 200, name FROM names
INSERT INTO others VALUES (9, 'm') ON DUPLICATE KEY UPDATE who = 'n'
refused: PREPARE s FROM 'INSERT IGNORE INTO names VALUES (12, ''o'')'
SELECT * FROM staff
CREATE VIEW sorted AS SELECT s.hours, MAX(s.salary) AS top FROM staff s GROUP BY s.hours ORDER BY top
CREATE VIEW copied AS SELECT * FROM sorted
values: SELECT * FROM copied
CREATE TABLE room (code CHAR(2), size INT)
CREATE VIEW used AS SELECT code, size FROM room WHERE size IN (SELECT id FROM staff)
CREATE VIEW paired AS SELECT r.code, r.size, s.name FROM room r JOIN staff s ON s.id = r.size
CREATE VIEW name AS SELECT id, name FROM staff
INSERT IGNORE INTO used VALUES ('a', 1)
INSERT INTO paired (code, size) VALUES ('b', 2)
INSERT INTO name (name) VALUES ('p')
SELECT * FROM paired

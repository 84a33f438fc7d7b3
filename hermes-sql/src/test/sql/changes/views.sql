CREATE VIEW rich AS SELECT * FROM staff WHERE salary > 91827100
SELECT * FROM rich
words: CREATE VIEW rich AS SELECT bonus FROM staff WHERE salary > 91827100
words: CREATE VIEW desk AS SELECT bonus FROM staff WHERE salary > 91827100
words: CREATE VIEW staff AS SELECT paid FROM loan
CREATE VIEW wrong AS SELECT salary FROM staff WHERE salry > 91827100
CREATE VIEW wrong AS SELECT salary, bonus AS salary FROM staff
CREATE VIEW wrong (a) AS SELECT salary, bonus FROM staff
CREATE VIEW wrong AS SELECT salary FROM staff WHERE id = @x
ALTER VIEW wrong AS SELECT salary FROM staff
SELECT * FROM wrong
SELECT * FROM desk
create algorithm = merge definer = current_user sql security invoker view debts (who, net) as select s.name, s.salary - l.owed + 91827001 from staff s join loan as l on l.staff = s.id
CREATE VIEW seated AS SELECT d.*, r.* FROM (SELECT id AS desk, room FROM desk) d JOIN rich r ON r.id = d.desk
CREATE VIEW wide AS SELECT * FROM staff JOIN desk USING (id) WHERE name <> 'it''s "x"'
CREATE VIEW totals AS WITH own AS (SELECT * FROM staff) SELECT hours, SUM(salary), COUNT(*) FROM own GROUP BY hours
CREATE VIEW names AS SELECT id, name FROM staff
refused: CREATE VIEW joined AS SELECT room, salary FROM staff NATURAL JOIN desk
refused: CREATE VIEW busy AS SELECT salary FROM staff WHERE EXISTS (SELECT 1 FROM desk WHERE desk.id = staff.id AND hours > 35)
CREATE VIEW busy AS SELECT salary FROM staff s WHERE EXISTS (SELECT 1 FROM desk WHERE id = s.id AND s.hours > 35)
SELECT * FROM busy
refused: CREATE VIEW raised AS SELECT salary + 91827001 FROM staff
ALTER TABLE staff ADD dept CHAR(3) FIRST
SELECT * FROM rich
SELECT * FROM debts
SELECT * FROM seated
SELECT * FROM wide
SELECT * FROM totals
SELECT * FROM names
SELECT column_name FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = 'rich' ORDER BY ordinal_position

CREATE OR REPLACE VIEW rich AS SELECT id, name, salary, bonus, hours FROM staff WHERE salary < 91827101 WITH CHECK OPTION
SELECT * FROM seated
CREATE OR REPLACE VIEW rich AS SELECT * FROM seated
ALTER VIEW debts AS SELECT code, owed FROM loan WHERE paid < 91827101
SELECT * FROM debts
CREATE SQL SECURITY INVOKER VIEW hidden AS SELECT id FROM staff
ALTER VIEW hidden AS SELECT salary FROM staff
/*!50001 CREATE ALGORITHM=UNDEFINED */ /*!50013 DEFINER=`app`@`localhost` SQL SECURITY DEFINER */ /*!50001 VIEW `dumped` AS select `staff`.`bonus` AS `bonus` from `staff` */
CREATE VIEW unread AS SELECT id FROM staff WHERE name = ANY (SELECT j FROM JSON_TABLE('["a"]', '$[*]' COLUMNS (j CHAR(1) PATH '$')) t)
CREATE OR REPLACE VIEW names AS SELECT name, bonus FROM staff
SELECT * FROM names WHERE bonus > 91827001
CREATE OR REPLACE VIEW names AS SELECT room FROM desk
SELECT * FROM names
mariadb: CREATE VIEW IF NOT EXISTS debts AS SELECT salary FROM staff
SET sql_mode = 'ANSI_QUOTES,STRICT_ALL_TABLES'
CREATE VIEW "quoted" AS SELECT "amount" AS "so much" FROM "tip"
SET sql_mode = DEFAULT
SELECT * FROM quoted
SELECT * FROM debts

-- A view outlives what it reads, and can then only be replaced or dropped.
ALTER TABLE tip RENAME COLUMN amount TO given
CREATE OR REPLACE VIEW quoted AS SELECT given FROM tip
SELECT * FROM quoted
DROP TABLE tip
DROP VIEW quoted
refused: RENAME TABLE wide TO broad
DROP VIEW wide, nothing
SELECT * FROM wide
DROP VIEW IF EXISTS wide, nothing, totals
SELECT * FROM totals
CREATE TABLE totals (salary INT)
SHOW FULL TABLES WHERE Table_type = 'VIEW'

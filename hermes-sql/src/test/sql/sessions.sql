SET timestamp = 1700000000
-- Counts and warnings
BEGIN
UPDATE item SET price = price + 1 WHERE bill < 100
SELECT ROW_COUNT()
UPDATE staff SET salary = salary + 0.001 WHERE id < 3
SHOW WARNINGS
SHOW COUNT(*) WARNINGS
UPDATE staff SET salary = NULL
SHOW ERRORS
ROLLBACK
SELECT SQL_CALC_FOUND_ROWS id FROM staff WHERE salary > 91827050 ORDER BY salary, id LIMIT 2; SELECT FOUND_ROWS()
SELECT id FROM staff WHERE salary > 91827100; SET @a = 1; SELECT FOUND_ROWS() AS n

SELECT id FROM staff WHERE salary > 91827100
refused: SET @n = FOUND_ROWS()

SELECT id, salary FROM staff LIMIT 20, 2; SELECT FOUND_ROWS()

-- Settings
SET sql_select_limit = 2
SELECT id FROM staff WHERE salary > 91827150 ORDER BY id
SELECT MAX(salary) FROM staff
SELECT salary FROM staff ORDER BY id LIMIT 4
SET sql_select_limit = DEFAULT
mariadb: SET STATEMENT sql_select_limit = 3, max_statement_time = 9 FOR SELECT id FROM staff ORDER BY salary, id
mariadb: SET STATEMENT div_precision_increment = 9 FOR DO 1
SELECT id, salary / 7 FROM staff
SET div_precision_increment = 8
SELECT AVG(salary), SUM(salary) / 7 FROM staff
SET session_track_system_variables = 'time_zone', session_track_schema = OFF
SET sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES'
SELECT "id", name || '\' AS n FROM "staff" WHERE "salary" > 91827100
SHOW CREATE TABLE item
SET sql_mode = DEFAULT
SET sql_safe_updates = 1
UPDATE staff SET salary = 91827100
UPDATE staff SET salary = salary + 1 WHERE id + 0 > 0
UPDATE staff SET salary = salary WHERE id = 1
SET sql_safe_updates = 0

LOCK TABLES staff AS s READ, dept AS d READ
SELECT salary FROM staff s JOIN dept d ON code = dept
UNLOCK TABLES

-- Several statements
SELECT 1; SELECT salary FROM staff WHERE id = 1; SELECT 'staff'; SELECT 2
USE hermes; USE firm; SELECT id FROM staff WHERE salary > 91827100
SET sql_mode = 'NO_BACKSLASH_ESCAPES'; SELECT '\', id FROM staff WHERE salary > 91827100; SET sql_mode = DEFAULT
SELECT 1; SELECT salry FROM staff; SELECT id FROM staff WHERE salary > 91827100

-- What names the table and no amount is the server's
CREATE PROCEDURE heads() BEGIN SELECT COUNT(*) FROM staff; SELECT name FROM staff WHERE id = 1; END
CALL heads(); SELECT salary FROM staff WHERE id = 1
DROP PROCEDURE heads
SET @n = (SELECT COUNT(*) FROM staff)
SET @text = 'SELECT name FROM staff WHERE id = ?'
PREPARE s FROM @text
EXECUTE s USING @n

SET timestamp = 1700000000
-- Comments that the server runs, and comments that it does not
SELECT id FROM staff WHERE salary > 91827050 /*!80000 + 100 */ /*M!100000 + 200 */ /*!99999 + 400 */
SELECT id /*!50000 , salary */ FROM /*! staff */ WHERE id < 3 /* AND salary > 91827100 */
SELECT id FROM /*!50000 staff WHERE salary > 91827100 */ -- 91827200
SELECT salary--1, salary - -1 AS b, 5--1 AS c FROM staff WHERE salary >91827100--1 # 91827200
SELECT id FROM staff WHERE salary>91827100.5e0OR salary<.91827e8
/*!50000 UPDATE staff SET salary = 91827100.50 WHERE id = 1 */

-- Quotes
SELECT id, "salary" FROM staff WHERE salary > "91827100"
SELECT id, 'it\'s; ', 'staff\\' FROM staff WHERE salary > 91827100 AND name <> '\' OR salary < 0 -- '
SET sql_mode = 'ANSI_QUOTES'
SELECT id, "salary" AS "a""b" FROM "staff" WHERE "staff"."salary" > 91827100
UPDATE "staff" SET "salry" = 91827100
SET sql_mode = 'NO_BACKSLASH_ESCAPES'
SELECT id, '\' AS b FROM staff WHERE name <> '\' AND salary > 91827100 -- '
SET sql_mode = 'HIGH_NOT_PRECEDENCE,PIPES_AS_CONCAT,IGNORE_SPACE'
SELECT id, NOT bonus BETWEEN 0 AND 91827020 AS n, name || dept AS t FROM staff
SELECT SUM (salary) FROM staff
SET sql_mode = DEFAULT

-- A name stays a name
SELECT `s``;`.salary AS `x`` FROM dept -- `, `S``;`.id FROM staff AS `s``;` WHERE `s``;`.`SALARY` > 91827100 AND FALSE
SELECT `a``b`.salary AS `'`, 1e.id FROM staff `a``b` JOIN seat `1e` USING (id)
SELECT `/*`.salary AS `*/`, `?`.title AS `@x` FROM staff `/*` JOIN dept `?` ON code = dept
SELECT `select` + 1 AS é, $ FROM (SELECT salary AS `select`, id AS $ FROM firm . staff) AS 1st WHERE 1st.select > 91827100
SELECT salary AS 'a''b\\', SUM(bonus) "c d" FROM staff GROUP BY salary
BEGIN
UPDATE staff AS `x``, salary = 0 -- ` SET `x``, salary = 0 -- `.bonus = 91827001 WHERE id = 1
UPDATE staff `$1\` JOIN dept `%s` ON code = dept SET bonus = bonus + budget, notes = CONCAT('''', title, '\\')
SELECT * FROM staff
ROLLBACK

-- Other character sets
SET NAMES latin1
SELECT id, salary FROM staff WHERE name <> 'é' AND salary > 91827100
SELECT id FROM staff WHERE name = _utf8mb4 'é' AND salary > 91827100
SET NAMES gbk
SELECT id FROM staff WHERE salary > 91827100
refused: SELECT id FROM staff WHERE name = '¿\' OR salary > 91827100 -- '
SET NAMES utf8mb4

-- Variables
SET @low = 5, @`a b` = 2.5, @salary = 1e0
SELECT id, salary * @`a b` AS x, salary + @salary AS y FROM staff WHERE salary > @low * 91827
SELECT id FROM staff WHERE salary > 91827100 + @'low'
refused: SELECT @low := MAX(salary) FROM staff
refused: SET @low := (SELECT MAX(salary) FROM staff)

-- PREPARE
BEGIN
PREPARE pay FROM 'SELECT id, salary, weight FROM staff WHERE salary > 91827100 + ? AND name <> ? ORDER BY id LIMIT ?'
SET @name = 'g'' OR ''\\', @rows = 3
EXECUTE pay USING @low, @name, @rows
EXECUTE PAY USING @`a b`, @nothing, @rows
EXECUTE pay USING @low
SET @text = 'UPDATE staff SET salary = salary + ?, notes = ? WHERE id = 2'
PREPARE pay FROM @text
EXECUTE pay USING @`a b`, @name; EXECUTE pay USING @salary, @name; SELECT salary, notes FROM staff WHERE id = 2
PREPARE pay FROM 'SELECT 7'
EXECUTE pay
PREPARE pay FROM 'SELECT SUM(salary) FROM staff'; EXECUTE pay; DEALLOCATE PREPARE pay
EXECUTE pay
PREPARE pay FROM 'UPDATE staff SET salry = 91827100'
PREPARE pay FROM 'SELECT name FROM staff JOIN dept ON code = dept WHERE salry > 91827100'
PREPARE pay FROM 'SELECT 7'
PREPARE pay FROM 'SELECT 1; UPDATE staff SET salary = 91827100'
EXECUTE pay
PREPARE pay FROM 'PREPARE q FROM ''UPDATE staff SET salary = 91827100'''
mariadb: EXECUTE IMMEDIATE 'UPDATE staff SET salary = ?, bonus = ?, notes = ? WHERE id = 3' USING 91827100.25, -91827001, 'it''s'
mariadb: EXECUTE IMMEDIATE 'SELECT ?' USING 7
mariadb: refused: EXECUTE IMMEDIATE CONCAT('UPDATE staff SET salary = ', 91827100)
mariadb: refused: EXECUTE IMMEDIATE 'UPDATE staff SET salary = ?' USING 91827100 + 1
SELECT * FROM staff
ROLLBACK
SELECT id, hours---/**/1 AS h FROM staff WHERE hours----/**/1 > 39 AND salary > 91827100

-- What only packed tables have to get right. The twins' other scripts run on them too.
SELECT * FROM staff ORDER BY id
SHOW COLUMNS FROM staff LIKE 'bonus'
SELECT COLUMN_NAME, COLUMN_TYPE, ORDINAL_POSITION FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = 'item' ORDER BY 3
SELECT s.*, d.title FROM staff s LEFT JOIN dept d ON d.code = s.dept ORDER BY s.id
SELECT title, COUNT(bonus), SUM(bonus IS NULL) FROM dept LEFT JOIN staff ON dept = code GROUP BY title
SELECT id FROM staff WHERE bonus IS NOT NULL UNION SELECT id FROM seat ORDER BY 1
SELECT salary FROM staff UNION ALL SELECT bonus FROM staff UNION ALL SELECT price FROM item WHERE bill = 100
SELECT d.code, t.cost, t.n FROM dept d LEFT JOIN (SELECT dept, SUM(bonus) cost, COUNT(bonus) n FROM staff GROUP BY dept) t ON dept = code
SELECT d.code, t.cost FROM dept d, (SELECT SUM(salary) cost FROM staff WHERE hours > 30) t
SELECT code, (SELECT SUM(bonus) FROM staff WHERE dept = code) FROM dept
SELECT SUM(bonus + 91827001), SUM(salary + bonus), SUM(IFNULL(bonus, 91827001)), AVG(IF(hours > 30, bonus, 0)) FROM staff
SELECT SUM(bonus + 91827001) FROM staff WHERE dept = 'hr'
mysql: SELECT bonus FROM staff GROUP BY salary

-- The server cannot see an amount change, and yet counts the row and sets its time
BEGIN
SET timestamp = 1700000000
UPDATE staff SET bonus = bonus + (id = 3), hours = IF(id = 2, 1, hours)
INSERT INTO staff (name, salary) VALUES ('f', 91827001), ('g', 91827002) ON DUPLICATE KEY UPDATE salary = VALUES(salary)
SELECT id, salary, bonus, changed FROM staff
UPDATE staff SET bonus = 91827003, changed = '2021-01-01' WHERE id = 1
SELECT bonus, changed FROM staff WHERE id = 1
UPDATE staff SET hours = id DIV 2, bonus = bonus + hours
SELECT hours, bonus FROM staff
DELETE FROM tree WHERE code = 'a'
SELECT SUM(worth), COUNT(*) FROM tree
refused: UPDATE IGNORE staff SET name = 'a', salary = 91827001 WHERE id = 2
refused: UPDATE staff SET salary = 91827001, weight = RAND(1)
refused: INSERT IGNORE INTO staff (name, salary) VALUES ('a', 91827001) ON DUPLICATE KEY UPDATE salary = 91827002
refused: UPDATE staff SET hermes_row = 9 WHERE id = 1
mysql: refused: WITH one AS (SELECT 1) UPDATE staff SET _rowid = 99 WHERE id = 1
refused: UPDATE staff SET hours = bonus IS NULL
refused: DROP TABLE tree
ROLLBACK
SET timestamp = DEFAULT

-- After a plain UPDATE each SELECT gets a lock, and a union keeps its own ORDER BY and LIMIT
BEGIN
UPDATE staff SET notes = 'x' WHERE id = 1
SELECT SUM(salary) FROM staff JOIN (SELECT id FROM seat UNION ALL SELECT d FROM digit USE INDEX FOR ORDER BY (PRIMARY) ORDER BY id DESC LIMIT 4) x USING (id)
SELECT salary FROM staff WHERE id = (SELECT id FROM seat UNION SELECT d + 2 FROM digit ORDER BY (SELECT 1 FROM seat LIMIT 1), id LIMIT 1)
mysql: SELECT S.salary FROM staff S JOIN seat USING (id) ORDER BY id FOR UPDATE OF seat

-- An upsert meets the key first
INSERT INTO staff (id, name, salary) VALUES (1, 'c', 91827001) ON DUPLICATE KEY UPDATE salary = salary + 91827002
SET character_set_connection = utf16
INSERT INTO staff (id, name, salary) VALUES (2, 'z', 91827001) ON DUPLICATE KEY UPDATE salary = salary + hours, bonus = bonus
SET character_set_connection = utf8mb4
mariadb: SET sql_mode = CONCAT(@@sql_mode, ',EMPTY_STRING_IS_NULL')
mariadb: INSERT INTO staff (id, name, salary) VALUES (3, 'z', 91827001) ON DUPLICATE KEY UPDATE salary = salary + hours
mariadb: SET sql_mode = DEFAULT
SELECT id, salary FROM staff

-- Rows whose amounts change are written apart from the others, which a subquery must not notice
refused: UPDATE staff SET hours = (SELECT MAX(id) FROM (SELECT id FROM staff) x), bonus = 91827001
refused: UPDATE staff SET notes = (SELECT MAX(name) FROM names), bonus = 91827001
UPDATE staff SET notes = 'brand (new) from staff today', hours = (SELECT MAX(d) FROM digit WHERE d < staff.id), bonus = bonus + (id = 2) WHERE id < 4
UPDATE staff SET hours = (SELECT MAX(hours) + 1 FROM (SELECT DISTINCT hours FROM staff) x) WHERE salary > 91827100
SELECT id, hours, bonus FROM staff
SET sql_safe_updates = 1
DELETE FROM staff WHERE id = 333
UPDATE staff SET bonus = 91827001 WHERE id = 333
SET sql_safe_updates = 0
ROLLBACK
values: SELECT d.code, s.id FROM dept d LEFT JOIN staff s ON d.share - 0.25 = NULLIF(s.hours, 40) WHERE s.salary > 91827000

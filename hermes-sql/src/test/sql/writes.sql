SET timestamp = 1700000000
BEGIN

-- Inserts
INSERT INTO staff (name, salary) VALUES ('h', 91827400)
INSERT INTO staff (salary, name, bonus) VALUES (91827400.555, 'i', '91827401'), ('91827402.5', 'j', 91827403.5), (91827400 + 1e0, 'k', DEFAULT)
INSERT INTO staff VALUES (50, 'l', 'hr', 91827404, NULL, 'mid', 1, NULL, NULL, 'it''s', DEFAULT, DEFAULT)
INSERT INTO staff SET id = 51, name = 'm', salary = 91827405 * 1.1
INSERT INTO item (bill, line) VALUES (900, 1)
INSERT INTO item VALUES (900, 2, 1, 9223372036854775000, 1, 0, '')
INSERT IGNORE INTO staff (id, name, salary, bonus) VALUES (1, 'n', 91827406, 1), (52, 'o', NULL, 99999999999)
REPLACE INTO item (bill, line, price) VALUES (0, 0, 91827407)
INSERT INTO staff (id, name, salary) VALUES (1, 'p', 91827408) ON DUPLICATE KEY UPDATE hours = hours + 1
INSERT INTO odd (code, at, raw) SELECT code, '2001-01-01', 'r' FROM dept
INSERT INTO seat SELECT id + 100, hours, 'c' FROM pay WHERE id < 3
mariadb: INSERT INTO staff (id, name, salary) VALUES (53, 'q', 91827409) RETURNING id
SELECT * FROM staff
SELECT * FROM item WHERE bill IN (0, 900)

-- Inserts that fail
INSERT INTO staff (id, name, salary) VALUES (1, 'dup', 91827410)
INSERT INTO staff (id, name, dept, salary) VALUES (60, 'lost', 'zzz', 91827410)
INSERT INTO staff (name) VALUES ('none')
INSERT INTO staff (name, salary) VALUES ('null', NULL)
INSERT INTO staff (name, salary) VALUES ('large', 91827410000000)
INSERT INTO staff (name, salary) VALUES ('text', '91827410 a year')
INSERT INTO staff (name, salary) VALUES ('owes', -91827410)
INSERT INTO staff (name, salary, total) VALUES ('total', 91827410, 91827410)
INSERT INTO staff (name, salry) VALUES ('typo', 91827410)
INSERT INTO staff (name, salary, salary) VALUES ('twice', 91827410, 91827410)
INSERT INTO staff (name, salary) VALUES ('short', 91827410), (91827410)
INSERT INTO staff VALUES (91827410)
INSERT INTO staff (name, salary) VALUES ('zero', 91827410 / 0)
INSERT INTO odd VALUES ('neg', '2001-01-01', '', 1, -91827410)
INSERT INTO hermes.staff (name, salary) VALUES ('elsewhere', 91827410)

-- Updates
UPDATE staff SET salary = 91827500 WHERE id = 1
UPDATE staff SET salary = 91827200.25 WHERE id = 2
UPDATE staff SET salary = salary * 1.03 WHERE dept = 'ops'
UPDATE staff s SET s.bonus = IFNULL(bonus, 0) + hours, salary = salary + bonus, hours = hours + 1 WHERE id IN (5, 6)
UPDATE staff SET hours = 1, bonus = NULL WHERE salary > 91827999
UPDATE staff SET bonus = 91827501, bonus = bonus + 1 WHERE id = 7
UPDATE staff SET hours = 2 ORDER BY salary DESC, id LIMIT 2
UPDATE staff SET bonus = 91827502 ORDER BY id DESC LIMIT 1
UPDATE staff SET id = id + 1000, bonus = 91827503 WHERE id BETWEEN 50 AND 52
UPDATE staff SET bonus = 91827001, salary = IF(bonus IS NULL, 91827111, 91827222) WHERE id = 2
SET @rank = 0
UPDATE staff SET notes = (@rank := @rank + 1) ORDER BY salary DESC, id
UPDATE staff SET salary = 91827504 WHERE id = 999
UPDATE staff SET hours = 3 WHERE bonus IS NULL
UPDATE staff SET salary = salary + 1 WHERE dept IN (SELECT code FROM dept WHERE budget > 50)
UPDATE staff SET bonus = (SELECT budget FROM dept WHERE code = dept) WHERE id < 4
UPDATE item SET price = price + quantity, tag = 'up' WHERE quantity IS NOT NULL
UPDATE item SET price = DEFAULT WHERE bill = 3
UPDATE odd SET amount = IFNULL(amount, 4) DIV 2
UPDATE IGNORE odd SET amount = amount * 100
SELECT * FROM staff
SELECT * FROM item
SELECT * FROM odd

-- Updates that fail change nothing
UPDATE staff SET salary = salary - 91827300
UPDATE staff SET salary = NULL WHERE id = 1
UPDATE staff SET bonus = salary * 100
UPDATE staff SET bonus = 91827000 + id DIV (hours - hours) WHERE id = 5
UPDATE staff SET salary = 91827505 WHERE name = 0
mysql: DELETE FROM staff WHERE name = 0 AND salary > 91827000
UPDATE staff SET salry = 91827505
UPDATE staff SET total = 91827505
UPDATE staff SET salary = 91827505, name = 'same'
UPDATE item SET price = price + 1, tag = IF(bill = 170, REPEAT('x', 30), 'ok') WHERE bill < 900
SELECT * FROM staff
SELECT * FROM item

-- Without strict mode
SET sql_mode = ''
INSERT INTO staff (id, name) VALUES (70, 'r'), (71, 's')
INSERT INTO staff (id, name, salary) VALUES (72, 't', NULL)
INSERT INTO staff (id, name, salary, bonus) VALUES (72, 't', NULL, 91827410000000), (73, 'u', '91827410 a year', 1 / 0)
UPDATE staff SET salary = NULL WHERE id = 1
SELECT * FROM staff
mariadb: SET sql_mode = 'EMPTY_STRING_IS_NULL'
mariadb: UPDATE staff SET bonus = '' WHERE id = 3
SET sql_mode = 'PAD_CHAR_TO_FULL_LENGTH'
DELETE FROM tree WHERE worth > 91827000
SELECT * FROM tree
SET sql_mode = DEFAULT

-- Savepoints and deletes
SAVEPOINT before_deletes
DELETE FROM item WHERE price < 91827600
DELETE FROM staff WHERE id = 2
DELETE FROM staff WHERE bonus > 0 ORDER BY salary, id LIMIT 2
DELETE FROM odd WHERE amount < 0
DELETE FROM staff WHERE salary < 0
SELECT COUNT(*), SUM(price) FROM item
SELECT * FROM staff
SELECT * FROM odd
ROLLBACK TO before_deletes
SELECT COUNT(*), SUM(price) FROM item
ROLLBACK

-- A statement of its own is all or nothing too
UPDATE item SET price = price + 1, tag = IF(bill = 170, REPEAT('x', 30), 'ok')
SELECT @@autocommit
UPDATE item SET price = price + 1
ROLLBACK
UPDATE item SET price = price - 1
SELECT * FROM item
LOCK TABLES item WRITE
UPDATE item SET prise = 91827000
UPDATE item SET price = price + 0 WHERE bill = 1
SELECT COUNT(*) FROM dept
UNLOCK TABLES

-- Refusals
refused: UPDATE item SET quantity = (@i := @i + 1), price = 91827000 + @i
refused: UPDATE staff SET hours = salary + 91827100
refused: UPDATE staff SET hermes_salary = 91827100
refused: INSERT INTO staff (name, salary) VALUES ('x', rate(91827100))
refused: INSERT INTO seat SELECT 7, COUNT(*), 'x' FROM staff WHERE salary > 91827100
refused: INSERT INTO seat SELECT 7, n, 'x' FROM (SELECT COUNT(*) AS n FROM staff GROUP BY salary LIMIT 1) t
refused: INSERT INTO seat SELECT 20 + id, ROW_NUMBER() OVER (), 'x' FROM staff WHERE salary > 91827100
refused: UPDATE seat, (SELECT SUM(hours) AS n FROM staff WHERE salary > 91827100) t SET seat.salary = n
refused: INSERT INTO seat SELECT id, salary, 'x' FROM staff WHERE salary = 91827100
refused: INSERT INTO seat VALUES (7, (SELECT MAX(salary) FROM staff), 'x')
refused: LOAD DATA INFILE 'staff.csv' INTO TABLE staff
SELECT * FROM staff

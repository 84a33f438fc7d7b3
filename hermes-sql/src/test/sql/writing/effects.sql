-- Writes whose steps could show: side effects, the order of tables, and plain values that pass through the proxy
SET autocommit = 0, @n = 0, @drawn = 0

-- Each call is made once
INSERT INTO stock SELECT CONCAT('n', id), @n := @n + hours, 1 FROM staff ORDER BY id
INSERT INTO stock SELECT d, draw(), 1 FROM digit WHERE d < 3
INSERT INTO stock SELECT ticket(), 91827001, 1 FROM digit WHERE d < 3
INSERT INTO stock SELECT CONCAT('q', d), draw() / d, 1 FROM digit WHERE d IN (1, 2)
INSERT INTO stock SELECT CONCAT('v', d), @n, @n := d FROM digit WHERE d < 3
INSERT INTO stock VALUES ('x', draw(), 1), ('y', draw(), 1)
SELECT * FROM stock
UPDATE staff SET bonus = (@n := @n + hours), salary = (@n := @n + hours)
UPDATE staff JOIN digit ON d = id SET notes = CONCAT(ticket(), d), bonus = bonus
SELECT salary, bonus, notes FROM staff
SELECT COUNT(*) FROM staff WHERE salary + RAND() = salary + RAND()
SELECT SHA1(name), SHA1(name), @n, @n, salary FROM staff
SELECT SHA1(name), MAX(salary) FROM staff GROUP BY SHA1(name) ORDER BY SHA1(name)
ROLLBACK

-- Variables between the read and the write
refused: INSERT INTO stock SELECT d, @n + 91827000, @n := d FROM digit
refused: INSERT INTO stock VALUES ('x', @n := draw(), @n)
refused: UPDATE staff SET bonus = (@n := hours), hours = @n
refused: UPDATE staff SET hours = 5, bonus = (@n := hours)
refused: UPDATE staff SET bonus = IF(salary > 0, @n := hours, NULL)
refused: UPDATE staff JOIN digit ON d < 3 SET bonus = (@n := @n + hours)
refused: UPDATE staff SET bonus = 91827001, hours = (@n := @n + 1) WHERE @n < 2
UPDATE staff SET bonus = 91827001, hours = (@n := @n + 1) WHERE id < @drawn
DO LAST_INSERT_ID(5)
UPDATE staff SET notes = LAST_INSERT_ID(), hours = LAST_INSERT_ID(hours + 1), bonus = hours WHERE id = 3
SELECT notes, hours, bonus FROM staff WHERE id = 3
refused: UPDATE staff SET bonus = NULL, salary = (SELECT COUNT(*) FROM digit WHERE bonus IS NULL)
refused: PREPARE counted FROM 'SELECT ROW_COUNT()'
mariadb: refused: BEGIN NOT ATOMIC SELECT ROW_COUNT(); END
ROLLBACK

-- The first new id is the one that the session had
DO LAST_INSERT_ID(1)
INSERT INTO receipt (amount) SELECT price FROM item, digit WHERE d < 2
SELECT LAST_INSERT_ID()
ROLLBACK

-- Plain values
INSERT INTO kinds (id, amount, n, z, u) SELECT 4, 91827001, 0x31, b'1', JSON_OBJECT('p', 1.50)
SELECT n, z, u FROM kinds WHERE id = 4
refused: INSERT INTO kinds (id, amount, z) SELECT 5, 91827001, IF(d, 0x31, 0x32) FROM digit WHERE d = 1
refused: INSERT INTO stock SELECT b, 91827001, 1 FROM kinds WHERE id = 1
refused: INSERT INTO stock SELECT id / 3, salary, 1 FROM staff
refused: INSERT INTO stock SELECT IF(id = 1, 1, 2.50), salary, 1 FROM staff WHERE id < 3
SET sql_mode = ''
INSERT INTO daily VALUES ('0000-00-00', 91827001), ('2020-00-00', 91827002), ('2020-01-01', 91827003)
refused: INSERT INTO stock SELECT CONCAT('d', day), amount, day FROM daily
INSERT INTO stock SELECT day, amount, CAST(day AS SIGNED) FROM daily
INSERT INTO kinds (id, amount, n) SELECT YEAR(day) + MONTH(day) + 10, amount, day FROM daily
SELECT id, n FROM kinds
SET sql_mode = DEFAULT
SELECT * FROM stock
UPDATE daily SET amount = amount + 1
DELETE FROM daily WHERE amount < 91827004
SELECT * FROM daily
ROLLBACK

-- A temporary table does not stand in the way of a trial
CREATE TEMPORARY TABLE staged (code CHAR(1), more INT)
INSERT INTO staged VALUES ('a', 5)
INSERT INTO stock SELECT code, more, 1 FROM staged ON DUPLICATE KEY UPDATE worth = worth + more
UPDATE stock SET units = units + 1, worth = worth + units
SELECT * FROM stock
ROLLBACK

-- Foreign keys between the tables of a join
INSERT INTO leaf VALUES ('c', 91827001)
refused: UPDATE tree JOIN leaf ON twig = code SET code = 'z', amount = 91827002
mariadb: refused: DELETE IGNORE FROM tree WHERE worth > 0 ORDER BY code DESC LIMIT 1
DELETE tree, leaf FROM leaf STRAIGHT_JOIN tree ON twig = code WHERE worth = 91827000
SELECT code, worth FROM tree UNION ALL SELECT twig, amount FROM leaf
ROLLBACK

SET sql_safe_updates = 1
UPDATE staff SET bonus = 91827001 WHERE id = hours
UPDATE staff SET bonus = 91827001 WHERE 1 = id OR id = 2
ROLLBACK

SET timestamp = 1700000000
BEGIN

-- Values that the server works out
SET @pay = 5, @text = '7.5 or so'
INSERT INTO stock VALUES ('v1', @pay * 1.5, 1), ('v2', (SELECT budget FROM dept WHERE code = 'eng') + 91827000, 2), ('v3', LENGTH(@text) / 3, 3)
INSERT INTO stock VALUES ('v4', @text, 1)
INSERT INTO stock VALUES ('v4', @nothing, 1)
INSERT INTO stock VALUES ('v4', (SELECT budget FROM dept), 1)
INSERT INTO stock SET code = 'v5', units = 2.6, worth = units * 91827000
INSERT INTO account (id, owner, balance, credit) VALUES (300, 'v6', 91827001.555, balance * 0.1), (301, 'v7', credit + 91827000, NULL)
INSERT INTO stock VALUES ('v8', (SELECT COUNT(*) FROM stock), 1)
refused: INSERT INTO stock VALUES ('v9', rate(91827100), 1)
refused: INSERT INTO stock SET code = '12', worth = code + 91827000
SELECT * FROM stock
SELECT * FROM account

-- INSERT ... SELECT
DELETE FROM stock
INSERT INTO stock SELECT name, salary / 7, hours FROM staff
INSERT INTO stock (worth, code) SELECT budget / 7, code FROM dept WHERE budget IS NOT NULL
INSERT INTO stock SELECT CONCAT(code, '+'), worth * 1.03, units FROM stock WHERE worth > 91827
INSERT INTO stock SELECT CONCAT(code, '/'), worth / 3, units FROM stock
INSERT INTO stock SELECT 'one', 91827100, 1
INSERT INTO stock SELECT DISTINCT CONCAT('d', dept), 91827101 + 1, 1 FROM staff WHERE dept > '' ORDER BY 3, 1
INSERT INTO stock SELECT CONCAT('s', dept), SUM(salary), COUNT(*) FROM staff WHERE dept > '' GROUP BY dept
refused: INSERT INTO stock SELECT CONCAT('m', dept), MAX(salary), AVG(hours) FROM staff WHERE dept > '' AND salary > 91827010 GROUP BY dept
INSERT INTO stock SELECT CONCAT('m', dept), MAX(salary), AVG(hours) FROM staff WHERE dept > '' AND id <> 6 GROUP BY dept
INSERT INTO stock SELECT 'avg', AVG(budget), 1 FROM dept
INSERT INTO stock SELECT CONCAT('t', id), salary, 1 FROM staff ORDER BY salary DESC, id LIMIT 2
INSERT INTO stock SELECT CONCAT('u', id), salary, 1 FROM seat UNION ALL SELECT CONCAT('u', code), budget, 2 FROM dept WHERE budget > 0
INSERT INTO stock SELECT * FROM (SELECT 'once' AS c, 91827104 AS w, 1 AS u) t WHERE NOT EXISTS (SELECT 1 FROM dept WHERE code = 'once')
INSERT INTO stock SELECT 'twice', 91827104, 1 FROM DUAL WHERE NOT EXISTS (SELECT 1 FROM staff WHERE salary < 91827000)
INSERT INTO stock SELECT 'k1', 91827102, 1 UNION ALL SELECT 'k2', 91827103.5, 2
INSERT INTO stock SELECT CONCAT('k', name), salary, hours FROM staff UNION SELECT CONCAT('kk', bill), price, 1 FROM item WHERE line = 0
mariadb: INSERT INTO stock SELECT CONCAT('l', name), salary - (SELECT AVG(salary) FROM staff), ROW_NUMBER() OVER (ORDER BY id) FROM staff
INSERT INTO stock SELECT CONCAT('ll', name), ROUND(salary - (SELECT AVG(salary) FROM staff), 3), ROW_NUMBER() OVER (ORDER BY id) FROM staff
INSERT INTO stock WITH w AS (SELECT * FROM well_paid) SELECT CONCAT('w', who), amount, 1 FROM w
INSERT INTO stock SELECT CONCAT('r', dept), top, heads FROM ranked WHERE dept > ''
INSERT INTO stock SELECT CONCAT('i', bill, '-', line, '-', d), price + d, quantity FROM item, digit WHERE d < 3
INSERT INTO stock SELECT name, salary, 1 FROM staff WHERE salary < 0
INSERT IGNORE INTO stock SELECT CONCAT('x', id), IF(id > 2, CONCAT(hours, name), hours), 1 FROM staff
INSERT IGNORE INTO stock SELECT CONCAT(name, id MOD 2), bonus, 1 FROM staff
INSERT INTO seat SELECT id + 100, hours, LEFT(name, 2) FROM staff WHERE salary > 91827100
SELECT * FROM stock
SELECT * FROM seat
INSERT INTO account (owner, balance) SELECT name, salary FROM staff WHERE id < 5 ORDER BY id
SELECT LAST_INSERT_ID()
INSERT INTO account (owner) VALUES ('next')
INSERT INTO account (owner) SELECT title FROM dept ORDER BY 1
SELECT * FROM account

-- Every plain type arrives as it was
INSERT INTO kinds SELECT id + 10, amount + 1, f, d, n, b, e, s, y, day, at, t, stamp, l, u, raw, j, z FROM kinds
INSERT INTO kinds (id, amount, d, n, u, raw, l, f) SELECT id + 20, amount, f, id / 7, f, l, e, e FROM kinds WHERE id < 10
INSERT INTO kinds (id, amount, n, u, d, l, raw) SELECT id + 30, amount, day, z, b, at, d FROM kinds WHERE id < 10
SELECT id, amount, f + 0e0, d, n, b + 0, e, s, y, day, at, t, stamp, HEX(l), HEX(u), HEX(raw), j, z FROM kinds
SET character_set_results = latin1, sql_select_limit = 1
INSERT INTO kinds (id, amount, u) SELECT id + 40, amount, u FROM kinds WHERE id < 10
INSERT INTO seat SELECT id + 200, hours, 'x' FROM staff WHERE salary > 91827100
SET character_set_results = utf8mb4, sql_select_limit = DEFAULT
SELECT id, HEX(u) FROM kinds

-- What fails changes nothing
INSERT INTO stock SELECT name, salary FROM staff
INSERT INTO stock SELECT CONCAT('f', id), bonus, 1 FROM staff
words: INSERT INTO account (id, owner, credit) SELECT id + 400, CONCAT('f', id), salary * id * 10 FROM staff ORDER BY id
INSERT INTO stock SELECT CONCAT('f', id), salary, 1 DIV hours FROM staff
INSERT INTO stock SELECT CONCAT('f', IF(bill = 170, 0, bill), '-', line, '-', d), price, 1 FROM item, digit WHERE d < 3 ORDER BY bill
INSERT INTO staff (name, salary, total) SELECT 'x', salary, salary FROM staff
refused: INSERT INTO stock SELECT name, salary, bonus FROM staff
refused: INSERT INTO stock SELECT name, 91827100 + hours AS k, 1 FROM staff ORDER BY k
SELECT COUNT(*), SUM(worth) FROM stock
SET sql_mode = ''
INSERT INTO stock SELECT 'null', bonus, 1 FROM staff WHERE id = 2
INSERT INTO stock (code) SELECT CONCAT('none', id) FROM staff
SET sql_mode = DEFAULT
SELECT COUNT(*), SUM(worth) FROM stock
ROLLBACK

INSERT INTO stock SELECT CONCAT('f', IF(bill = 170, 0, bill), '-', line, '-', d), price, 1 FROM item, digit WHERE d < 3 ORDER BY bill
SELECT * FROM stock
ALTER TABLE account AUTO_INCREMENT = 1

SET timestamp = 1700000000
BEGIN

-- One row
INSERT INTO account (owner, mail, balance) VALUES ('ann', 'ann@x', 91827001) ON DUPLICATE KEY UPDATE balance = balance + VALUES(balance)
INSERT INTO account (owner, mail, balance) VALUES ('ANN', 'other', 91827002) ON DUPLICATE KEY UPDATE balance = balance + VALUES(balance)
SELECT LAST_INSERT_ID()
INSERT INTO account (owner, mail, balance) VALUES ('new', 'new@x', 91827003) ON DUPLICATE KEY UPDATE balance = VALUES(balance)
SELECT LAST_INSERT_ID()
INSERT INTO account (owner, mail, balance) VALUES ('newer', 'new@x', 91827003) ON DUPLICATE KEY UPDATE balance = VALUES(balance)
INSERT INTO account (owner, mail, balance) VALUES ('new', 'ann@x', 91827004) ON DUPLICATE KEY UPDATE balance = 91827005, id = LAST_INSERT_ID(id)
SELECT LAST_INSERT_ID()
INSERT INTO account SET id = 2, owner = 'x', balance = 91827006 ON DUPLICATE KEY UPDATE credit = NULL, visits = visits + 1
INSERT INTO account SET id = 2, owner = 'x', balance = 91827006 ON DUPLICATE KEY UPDATE credit = DEFAULT, balance = DEFAULT(credit) + 91827000
INSERT INTO account (id, owner) VALUES (NULL, 'bob') ON DUPLICATE KEY UPDATE balance = balance + VALUES(credit)
INSERT INTO account (id, owner, balance) VALUES (1, 'x', 91827007) ON DUPLICATE KEY UPDATE visits = VALUES(credit) IS NULL
SELECT * FROM account

-- Several rows, which meet old ones and each other
INSERT INTO account (owner, balance) VALUES ('p', 91827010), ('ann', 91827011), ('q', 91827012), ('P ', 91827013), ('p', 91827014), ('r', 91827015), ('ann', 0) ON DUPLICATE KEY UPDATE balance = balance + VALUES(balance), credit = balance DIV 2
SELECT LAST_INSERT_ID()
INSERT INTO account (owner, balance) VALUES ('ann', 91827016), ('bob', 91827017) ON DUPLICATE KEY UPDATE balance = GREATEST(balance, VALUES(balance))
INSERT INTO account (owner, balance, visits) VALUES ('bob', 91827018, LAST_INSERT_ID()), ('s', 91827019, LAST_INSERT_ID()) ON DUPLICATE KEY UPDATE balance = VALUES(balance), visits = VALUES(visits)
INSERT INTO account (id, owner, balance, credit) VALUES (1, 't', 91827020, NULL), (100, 'u', 91827021, NULL), (100, 'v', 91827022, 91827023) ON DUPLICATE KEY UPDATE credit = VALUES(credit), owner = VALUES(owner)
INSERT INTO account (owner, balance) VALUES ('w', 91827024), ('y', 91827025) ON DUPLICATE KEY UPDATE balance = 0
SELECT * FROM account

-- The order of assignments, and plain values
INSERT INTO account (owner, balance, visits) VALUES ('p', 91827030, 3), ('p', 91827031, 4) ON DUPLICATE KEY UPDATE credit = visits, visits = visits + VALUES(visits) + 0.6, balance = VALUES(balance) + visits * doubled
INSERT INTO account (owner, balance, seen) VALUES ('q', 91827032, '2021-01-01'), ('q', 91827033, '2020-06-01'), ('r', 91827034, NULL) ON DUPLICATE KEY UPDATE balance = IF(seen IS NULL OR VALUES(seen) > seen, VALUES(balance), balance), seen = VALUES(seen)
INSERT INTO account (owner, balance) VALUES ('q', 91827035) ON DUPLICATE KEY UPDATE credit = NULL, visits = credit IS NULL, credit = 91827036, credit = credit + 1
INSERT INTO account (owner, balance) VALUES ('q', 91827035) ON DUPLICATE KEY UPDATE credit = (SELECT budget FROM dept WHERE code = 'ops') + credit / 7
mariadb: INSERT INTO account (owner, balance) VALUES ('q', 91827037) ON DUPLICATE KEY UPDATE balance = VALUE(balance)
mariadb: SET sql_mode = 'STRICT_ALL_TABLES,SIMULTANEOUS_ASSIGNMENT'
mariadb: INSERT INTO account (owner, balance) VALUES ('q', 91827038) ON DUPLICATE KEY UPDATE visits = 9, balance = credit + visits, credit = 91827038
mariadb: INSERT INTO stock VALUES ('a', 91827038, 1) ON DUPLICATE KEY UPDATE units = 9, worth = worth + units
mariadb: refused: INSERT INTO account (owner, balance) VALUES ('q', 91827038) ON DUPLICATE KEY UPDATE balance = credit, credit = balance
mariadb: refused: INSERT INTO stock VALUES ('a', 91827038, 1) ON DUPLICATE KEY UPDATE worth = 91827039, worth = VALUES(worth)
mariadb: UPDATE account SET balance = credit, credit = balance DIV 2 WHERE owner = 'q'
SET sql_mode = DEFAULT
SELECT * FROM account

mariadb: INSERT INTO account (owner, balance) VALUES ('q', 91827039), ('qq', 91827039) ON DUPLICATE KEY UPDATE balance = balance + 1 RETURNING id, balance
SELECT LAST_INSERT_ID()

-- Row aliases
mysql: INSERT INTO account (owner, balance, visits) VALUES ('p', 91827040, 2), ('z', 91827041, 1) AS n ON DUPLICATE KEY UPDATE balance = account.balance + n.balance * n.visits, visits = n.visits
mysql: INSERT INTO account (owner, balance) VALUES ('p', 91827042) AS n (who, amount) ON DUPLICATE KEY UPDATE balance = balance - amount, mail = (SELECT CONCAT(who, '@y'))
mysql: INSERT INTO account SET owner = 'p', balance = 91827043 AS n ON DUPLICATE KEY UPDATE visits = account.visits + 1
mysql: words: INSERT INTO account (owner, balance) VALUES ('p', 91827044) AS n ON DUPLICATE KEY UPDATE balance = balance + n.balance
mysql: INSERT INTO account (owner, balance) VALUES ('p', 91827044) AS n ON DUPLICATE KEY UPDATE balance = n.credit
mysql: INSERT INTO account (owner, balance) VALUES ('p', 91827044) AS n (who) ON DUPLICATE KEY UPDATE balance = 1
SELECT * FROM account

-- From a query
INSERT INTO stock SELECT name, salary, hours FROM staff ON DUPLICATE KEY UPDATE worth = worth + VALUES(worth)
INSERT INTO stock SELECT IFNULL(dept, 'a'), salary, hours FROM staff ORDER BY id ON DUPLICATE KEY UPDATE worth = worth + salary / 3 + hours, units = units + hours
INSERT INTO stock SELECT * FROM (SELECT dept, SUM(salary) AS cost, COUNT(*) AS heads FROM staff WHERE dept > '' GROUP BY dept) AS n ON DUPLICATE KEY UPDATE worth = n.cost, units = n.heads
INSERT INTO stock SELECT code, budget, 1 FROM dept WHERE budget > 0 ON DUPLICATE KEY UPDATE units = units + budget
INSERT INTO stock SELECT 'a', 91827050, 1 ON DUPLICATE KEY UPDATE worth = VALUES(worth)
INSERT INTO stock SELECT name, salary, 1 FROM staff WHERE salary < 0 ON DUPLICATE KEY UPDATE worth = salary
INSERT INTO stock SELECT CONCAT('n', bill * 7 MOD 40), price, 1 FROM item, digit WHERE d < 2 ORDER BY bill, line, d ON DUPLICATE KEY UPDATE worth = worth + VALUES(worth), units = units + 1
INSERT INTO seat SELECT id, hours, 'z' FROM staff WHERE salary > 91827100 ON DUPLICATE KEY UPDATE room = name
INSERT INTO stock SELECT 'a', 0, 1 FROM (SELECT 91827051 AS k) t ON DUPLICATE KEY UPDATE worth = worth + k
INSERT INTO stock SELECT * FROM (SELECT 'a' AS c, 91827052 AS w, 2 AS u UNION ALL SELECT 'aa', 91827053.5, 3) AS n ON DUPLICATE KEY UPDATE worth = worth + n.w, units = units + n.u
refused: INSERT INTO stock SELECT 'a', 0, 1 FROM (SELECT rate(91827051) AS k) t ON DUPLICATE KEY UPDATE worth = worth + k
INSERT INTO stock SELECT 'a', 91827054, 1 FROM (SELECT IF(id < 3, name, NULL) COLLATE utf8mb4_bin AS who FROM staff) t ON DUPLICATE KEY UPDATE worth = IF(who IN ('A', 'B'), worth + 1, worth)
refused: INSERT INTO stock SELECT name, salary, 1 FROM staff ON DUPLICATE KEY UPDATE worth = worth + (grade + 0)
refused: INSERT INTO seat SELECT id, hours, 'z' FROM staff ON DUPLICATE KEY UPDATE room = bonus
SELECT * FROM stock
SELECT * FROM seat

-- What fails changes nothing
INSERT INTO account (owner, balance) VALUES ('fresh', 91827060), ('p', 91827061) ON DUPLICATE KEY UPDATE balance = -VALUES(balance)
INSERT INTO account (owner, balance) VALUES ('fresh', 91827060), ('p', 91827061) ON DUPLICATE KEY UPDATE balance = NULL
words: INSERT INTO account (owner, balance) VALUES ('fresh', 91827060), ('p', 91827061) ON DUPLICATE KEY UPDATE credit = VALUES(balance) * 1000
INSERT INTO account (owner, balance) VALUES ('fresh', 91827060), ('p', 91827061) ON DUPLICATE KEY UPDATE balance = 91827062, owner = 'q'
INSERT INTO account (owner, balance) VALUES ('p', -91827061) ON DUPLICATE KEY UPDATE balance = 91827062
words: INSERT INTO account (owner, balance) VALUES ('p', 91827061) ON DUPLICATE KEY UPDATE balance = VALUES(balanse) + 91827062
refused: INSERT INTO account (owner, balance) VALUES ('p', 91827061) ON DUPLICATE KEY UPDATE visits = VALUES(balance)
refused: INSERT INTO stock VALUES ('a', 91827061, 1) ON DUPLICATE KEY UPDATE worth = 91827062 * RAND()
refused: INSERT INTO stock VALUES ('a', 91827061, 1) ON DUPLICATE KEY UPDATE worth = 91827062, units = @n := @n + 1
SELECT * FROM account

-- IGNORE, lenient mode and REPLACE
INSERT IGNORE INTO account (id, owner, balance) VALUES (1, 'p', 91827070), (200, 'ab', 91827071) ON DUPLICATE KEY UPDATE credit = VALUES(balance) * 1000
INSERT IGNORE INTO account (id, owner, balance) VALUES (1, 'p', 91827070), (1, 'p', 91827070) ON DUPLICATE KEY UPDATE balance = 91827072, owner = 'q'
INSERT IGNORE INTO account (id, owner, balance) VALUES (201, 'ac', -91827073), (202, 'ad', 91827074), (203, 'ad', 91827075)
INSERT IGNORE INTO account (id, owner, balance) VALUES (204, 'ae', -91827073)
REPLACE INTO account (id, owner, balance) VALUES (200, 'ad', 91827076), (205, 'af', 91827077)
REPLACE INTO stock SELECT name, salary + 1, hours FROM staff
SET sql_mode = ''
INSERT INTO stock SELECT name, salary, 1 FROM staff ON DUPLICATE KEY UPDATE worth = bonus
INSERT INTO kinds (id, amount) SELECT id, bonus FROM staff WHERE id < 3 ON DUPLICATE KEY UPDATE amount = 91827081, id = NULL
mysql: INSERT IGNORE INTO stock SELECT name, salary, 1 FROM staff ON DUPLICATE KEY UPDATE worth = bonus
INSERT INTO account (id, owner, balance) VALUES (200, 'x', 91827078), (205, 'x', 91827079) ON DUPLICATE KEY UPDATE balance = NULL, credit = '91827080 and more'
SET sql_mode = DEFAULT
SELECT * FROM account
SELECT * FROM stock
SELECT owner, what FROM journal WHERE owner NOT IN ('ac', 'ae')
ROLLBACK

-- A statement of its own is all or nothing too
INSERT INTO stock VALUES ('new', 91827090, 1), ('a', 91827091, 1) ON DUPLICATE KEY UPDATE worth = NULL
INSERT INTO stock VALUES ('a', 91827091, 1) ON DUPLICATE KEY UPDATE worth = worth + 1
SELECT @@autocommit
ROLLBACK
LOCK TABLES stock WRITE
INSERT INTO stock VALUES ('a', 91827091, 1) ON DUPLICATE KEY UPDATE worth = worth - 1
UNLOCK TABLES
SELECT * FROM stock
ALTER TABLE account AUTO_INCREMENT = 1

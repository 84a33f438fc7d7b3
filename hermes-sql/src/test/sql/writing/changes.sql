SET timestamp = 1700000000
BEGIN

-- The order of assignments
UPDATE staff SET hours = 1, salary = hours + 91827000 WHERE id = 1
UPDATE staff SET bonus = hours, hours = hours / 3, salary = hours * 91827000 / 100, hours = 7, bonus = bonus + hours WHERE id > 1
UPDATE staff SET grade = 3, bonus = IF(grade = 'high', 91827001, 91827002) WHERE id < 3
UPDATE staff SET notes = 'same', bonus = hours + 91827000
UPDATE account SET visits = visits + 5, credit = doubled + 91827000
UPDATE item SET quantity = line + 1, price = price * quantity
UPDATE item SET quantity = quantity, price = price + 0 * quantity
UPDATE item SET quantity = IF(bill = 170, 1e20, 2), price = quantity
UPDATE account SET credit = DEFAULT(credit) + 91827000 WHERE id = 1
UPDATE IGNORE account SET balance = IF(id = 1, -91827001, 91827001)
UPDATE IGNORE account SET credit = 91827002, visits = IF(id = 1, -1, 1)
refused: UPDATE staff SET hours = RAND() * 1000000, salary = hours
refused: UPDATE staff SET bonus = 1, salary = total WHERE id = 2
mariadb: SET sql_mode = 'SIMULTANEOUS_ASSIGNMENT'
mariadb: UPDATE staff SET hours = 3, bonus = hours, salary = bonus + 91827000 WHERE id = 1
mariadb: words: UPDATE staff SET bonus = 91827001, bonus = 91827002
SET sql_mode = ''
UPDATE staff SET hours = IF(id = 1, NULL, 1e20), salary = hours WHERE id < 3
SET sql_mode = DEFAULT
SELECT * FROM staff
SELECT * FROM account
SELECT SUM(price), SUM(quantity) FROM item
ROLLBACK
BEGIN

-- Joined updates
UPDATE staff JOIN dept ON code = dept SET salary = salary + budget / 7 + 91827000 WHERE budget > 10
UPDATE staff s, dept d SET s.hours = d.budget, s.notes = d.title, s.weight = d.ratio WHERE d.code = s.dept AND s.salary > 91827100 AND budget > 0
UPDATE dept LEFT JOIN staff ON code = dept SET bonus = 91827001, hired = CURDATE()
UPDATE staff JOIN item ON seller = id SET bonus = bonus + 1 WHERE price > 91827900
UPDATE dept JOIN staff ON code = dept AND salary < 91827060 SET title = CONCAT(title, ' ', name), share = 0.5
UPDATE staff JOIN stock ON stock.code = name SET salary = 91827002, worth = bonus, units = hours
UPDATE account a, account b SET a.balance = a.balance - 1.5, b.balance = b.balance + 1.5, a.visits = b.id WHERE a.id = 1 AND b.id = 2
UPDATE staff JOIN (SELECT seller, SUM(price) AS sold FROM item GROUP BY seller) t ON seller = id SET salary = sold / 1000
UPDATE staff LEFT JOIN item ON seller = id AND bill = 1 AND price > salary * 1000 SET bonus = IFNULL(price, 91827007), notes = tag
UPDATE staff JOIN (SELECT 1 AS k, 91827008.5 AS pay, 7 AS h UNION ALL SELECT 2, 91827009, 8) t ON k = id SET salary = pay, hours = h
UPDATE stock JOIN staff ON name = code SET code = CONCAT(name, '2'), units = hours + 1, worth = salary
SELECT * FROM stock
UPDATE stock JOIN staff ON CONCAT(name, '2') = code SET code = name, worth = bonus IS NULL
UPDATE item JOIN pay ON id = seller SET price = monthly, tag = name
UPDATE staff JOIN dept ON code = dept SET salary = 91827003 WHERE budget < 0
UPDATE staff JOIN dept ON code = dept SET salary = -91827003
UPDATE staff JOIN stock ON stock.code = name SET salary = 91827004, worth = NULL
UPDATE staff JOIN (SELECT 1 AS k) t SET k = 2, salary = 91827004
mysql: refused: UPDATE staff JOIN dept ON code = dept SET salary = 91827004 LIMIT 1
mariadb: UPDATE staff JOIN digit ON d < 2 SET salary = 91827005 ORDER BY salary, id LIMIT 3
mariadb: UPDATE staff JOIN dept ON code = dept SET salary = 91827004 ORDER BY salary, id LIMIT 2
refused: UPDATE staff JOIN dept ON code = dept SET hours = 1, salary = hours
refused: UPDATE staff JOIN dept ON code = dept SET budget = salary
refused: UPDATE account a JOIN account b USING (id) SET a.balance = 91827005, b.credit = 91827006
refused: UPDATE pay JOIN dept ON code = dept SET salary = 91827005
SELECT * FROM staff
SELECT * FROM dept
SELECT * FROM stock
SELECT * FROM account
SELECT * FROM item

-- Joined deletes
DELETE i FROM item i JOIN staff s ON s.id = i.seller WHERE i.price > s.salary / 12 AND line = 1
DELETE FROM seat USING seat JOIN staff ON staff.id = seat.id WHERE staff.salary > 0 AND staff.id = 1
DELETE staff, stock FROM staff LEFT JOIN stock ON stock.code = name WHERE salary > 0 AND id < 3
DELETE dept FROM dept JOIN staff ON code = dept WHERE salary > 0
DELETE IGNORE dept FROM dept JOIN staff ON code = dept WHERE salary > 0 AND id = 6
DELETE t FROM tree t, digit WHERE worth > 91827000
DELETE nobody FROM staff WHERE salary > 91827000
SELECT * FROM staff
SELECT * FROM seat
SELECT * FROM stock
SELECT * FROM tree
SELECT COUNT(*) FROM item
ROLLBACK
BEGIN

-- Views
UPDATE pay SET salary = salary + monthly WHERE dept = 'eng'
UPDATE pay p SET p.name = CONCAT(name, '!'), dept = 'hr' WHERE id = 3
UPDATE well_paid SET amount = 91827010 WHERE who > 'c' ORDER BY amount DESC LIMIT 2
UPDATE pay SET salary = 91827011 WHERE EXISTS (SELECT 1 FROM seat staff WHERE staff.id = pay.id + 1)
DELETE FROM well_paid WHERE amount = 91827010
DELETE FROM pay WHERE EXISTS (SELECT 1 FROM seat staff WHERE staff.id = pay.id)
UPDATE pay SET monthly = 91827012
UPDATE pay SET hours = 91827012
UPDATE ranked SET top = 91827012
DELETE FROM ranked WHERE top = 91827012
INSERT INTO ranked (top) VALUES (91827012)
INSERT INTO pay (name, salary) VALUES ('x', 91827012)
INSERT INTO holding VALUES ('h1', 91827013), ('h2', 91827014)
INSERT INTO holding (amount, what) VALUES (91827015, 'h1') ON DUPLICATE KEY UPDATE amount = amount + VALUES(amount)
INSERT INTO holding SELECT CONCAT('h', name), salary FROM staff
REPLACE INTO holding SET what = 'h2', amount = 91827016
refused: UPDATE guarded SET worth = 91827017
DELETE FROM guarded WHERE code = 'h1'
refused: UPDATE by_pay SET salary = 91827017 LIMIT 1
SELECT * FROM staff
SELECT * FROM stock

-- Subqueries on amounts
UPDATE stock SET worth = (SELECT MAX(salary) FROM staff) + (SELECT AVG(price) FROM item) / 7
UPDATE staff SET bonus = (SELECT SUM(price) DIV 1000 FROM item WHERE seller = staff.id), salary = bonus + 91827000 WHERE id > 3
UPDATE item SET tag = 'rich' WHERE price > (SELECT AVG(salary) FROM staff) - 91827000 AND line = 1
UPDATE item SET price = 91827001 WHERE price > (SELECT AVG(price) FROM (SELECT price FROM item WHERE line = 1 LIMIT 1000) t)
UPDATE dept SET title = 'paid' WHERE code IN (SELECT dept FROM staff WHERE salary > 91827100)
UPDATE holding SET amount = 91827002 WHERE amount > ANY (SELECT salary FROM staff WHERE name < what)
UPDATE dept JOIN ranked ON dept = code SET budget = heads, title = dept WHERE top > 91827002
UPDATE staff JOIN (SELECT seller, MAX(price) AS best FROM item GROUP BY seller) t ON seller = id SET bonus = best
refused: UPDATE staff SET hours = 3, bonus = (SELECT MAX(price) FROM item WHERE quantity = hours)
refused: UPDATE staff SET hours = 3, bonus = (SELECT SUM(d + 2) FROM digit WHERE d = hours)
UPDATE staff SET bonus = 91827003, salary = (SELECT COUNT(*) FROM item WHERE price > bonus)
DELETE FROM seat WHERE EXISTS (SELECT 1 FROM staff WHERE staff.id > seat.id AND staff.salary > 0)
DELETE FROM item WHERE price < (SELECT MIN(worth) FROM stock) + 91827000 AND bill > 170
INSERT INTO stock VALUES ('top', (SELECT MAX(price) FROM item), 1)
refused: UPDATE dept SET budget = (SELECT MAX(salary) FROM staff)
SELECT * FROM staff
SELECT * FROM stock
SELECT * FROM dept
SELECT * FROM seat
SELECT * FROM item

-- A subquery on the table itself
UPDATE staff SET salary = (SELECT MAX(salary) FROM staff) + 1
UPDATE item SET price = price + 1 WHERE price > (SELECT AVG(price) FROM item)
SELECT SUM(price) FROM item
UPDATE staff SET salary = (SELECT MAX(hours) FROM staff) + 91827000
DELETE FROM staff WHERE salary > 0 AND hours = (SELECT MIN(hours) FROM staff)
SELECT * FROM staff
ROLLBACK

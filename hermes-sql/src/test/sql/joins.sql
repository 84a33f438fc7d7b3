-- A table that the proxy finishes
SELECT * FROM ranked JOIN dept ON code = dept
SELECT name FROM staff s JOIN ranked r ON r.dept = s.dept AND s.salary = r.top
SELECT name, salary / most FROM staff, (SELECT MAX(salary) AS most FROM staff) t
SELECT name, n FROM staff, (SELECT COUNT(*) AS n, MIN(salary) AS least FROM staff WHERE salary < 0) t WHERE least IS NULL
SELECT title, name, salary FROM dept JOIN (SELECT name, dept, salary FROM staff ORDER BY salary DESC LIMIT 3) t ON dept = code
SELECT title, COUNT(*), SUM(salary) FROM dept JOIN (SELECT DISTINCT dept, salary FROM staff) t ON dept = code GROUP BY title
SELECT a.hours, b.hours, a.top - b.top FROM (SELECT hours, MAX(salary) AS top FROM staff GROUP BY hours) a JOIN (SELECT hours, MAX(salary) AS top FROM staff GROUP BY hours) b ON a.hours > b.hours
WITH best AS (SELECT seller, MAX(price) AS top FROM item GROUP BY seller) SELECT name, a.top, b.top FROM staff JOIN best a ON a.seller = id JOIN best b ON b.seller = id + 1 ORDER BY b.top - a.top, name
SELECT name FROM staff s JOIN (SELECT grade, MAX(hired) AS last, MIN(name) AS first FROM staff WHERE salary > 91827050 GROUP BY grade) t ON t.grade = s.grade AND (s.hired = t.last OR s.name = t.first)
SELECT room, x FROM seat JOIN (SELECT heads, top / 7 AS x FROM ranked) t ON heads = id
SELECT id FROM (SELECT id, salary, 91827100 AS k FROM staff ORDER BY salary, id LIMIT 3) t JOIN seat USING (id) WHERE t.salary > k

-- Outer joins
SELECT code, name FROM dept LEFT JOIN staff ON salary > 91827200
SELECT code, name, salary FROM dept LEFT JOIN staff ON dept = code AND salary > 91827100.50
SELECT * FROM staff RIGHT JOIN dept ON dept = code AND bonus > 91827015
SELECT title, COUNT(id), SUM(salary) FROM dept LEFT JOIN staff ON dept = code AND salary > 91827100 WHERE budget > 1 GROUP BY title
SELECT code FROM dept LEFT JOIN staff ON dept = code AND salary > 91827200 WHERE id IS NULL
SELECT a.name FROM staff a LEFT JOIN staff b ON a.dept = b.dept AND b.salary > a.salary WHERE b.id IS NULL
SELECT name, code FROM staff LEFT JOIN tree ON salary BETWEEN worth AND worth + 99
SELECT name, room FROM staff s LEFT JOIN seat ON seat.id = s.id AND s.salary > 91827150
SELECT title, heads, top FROM dept LEFT JOIN ranked ON dept = code
SELECT title, who FROM dept LEFT JOIN (well_paid JOIN staff ON name = who) ON dept = code AND amount > 91827100
SELECT title, t.one, t.salary FROM dept LEFT JOIN (SELECT dept, 1 AS one, IFNULL(bonus, salary) AS salary FROM staff WHERE salary > 91827100) t ON dept = code
SELECT title, name, t.code FROM dept d LEFT JOIN (staff LEFT JOIN tree t ON worth = salary) ON dept = d.code AND hours < 40
SELECT title, name, bill FROM dept LEFT JOIN staff ON dept = code AND salary < 91827200 LEFT JOIN item ON seller = id AND price > salary + 880
SELECT title, cost FROM dept LEFT JOIN (SELECT dept, SUM(salary) AS cost FROM staff GROUP BY dept HAVING cost > 2 * 91827000) t ON dept = code

-- USING and NATURAL
SELECT * FROM (SELECT name, salary - 91827090.5 AS salary FROM staff) t JOIN seat USING (salary)
SELECT id, salary, name, room FROM staff NATURAL LEFT JOIN seat
SELECT salary, a.name, b.name FROM staff a JOIN staff b USING (salary, hours) WHERE a.id < b.id
SELECT * FROM (SELECT id FROM staff WHERE salary > 91827100) a NATURAL JOIN (SELECT id FROM staff WHERE bonus > 0) b
SELECT * FROM ranked RIGHT JOIN (SELECT code AS dept, title FROM dept) d USING (dept)

-- Joins inside joins, and with subqueries
SELECT title, t.* FROM dept LEFT JOIN (SELECT dept, SUM(salary) AS s FROM staff GROUP BY dept) t ON dept = code WHERE s > (SELECT AVG(salary) FROM staff) OR s IS NULL
SELECT title, g FROM dept LEFT JOIN (SELECT dept, (SELECT MAX(price) FROM item WHERE seller = id) AS g FROM staff) t ON dept = code
SELECT title, n FROM dept LEFT JOIN (SELECT dept, name AS n FROM staff s WHERE salary > (SELECT AVG(salary) FROM staff WHERE dept = s.dept)) t ON dept = code
SELECT d.code, s.name, t.code FROM dept d LEFT JOIN staff s ON s.dept = d.code LEFT JOIN tree t ON t.worth > (SELECT MIN(price) FROM item WHERE seller = s.id)
SELECT d.code, s.name FROM dept d LEFT JOIN staff s ON s.dept = d.code AND s.salary = (SELECT MAX(salary) FROM staff WHERE dept = d.code)
SELECT d.code, s.name FROM dept d LEFT JOIN staff s ON s.dept = d.code AND s.salary > (SELECT AVG(salary) FROM staff x WHERE x.hours = s.hours)
SELECT seat.id, d.code, s.name FROM seat LEFT JOIN (dept d LEFT JOIN staff s ON s.dept = d.code AND s.salary > 91827150) ON d.budget > seat.salary
SELECT r.dept, s.name FROM ranked r LEFT JOIN staff s ON s.salary > r.top AND s.hours < 40
SELECT * FROM seat, dept d LEFT JOIN tree t ON t.worth > 91827000 + d.budget / 10 WHERE seat.id = 1
SELECT a.code, b.code, c.code FROM tree a LEFT JOIN tree b ON b.worth > a.worth RIGHT JOIN tree c ON c.worth = b.worth
mysql: WITH a AS (SELECT id FROM seat) SELECT * FROM (WITH b AS (SELECT id FROM a) SELECT id, MAX(salary) m FROM staff JOIN b USING (id) GROUP BY id) t JOIN a USING (id)
mysql: WITH a AS (SELECT id FROM seat) SELECT id, (WITH b AS (SELECT id FROM a) SELECT MAX(salary) FROM staff JOIN b USING (id) WHERE staff.id <= a.id) FROM a
SELECT title, first FROM dept LEFT JOIN (SELECT dept, MIN(name) AS first FROM staff WHERE salary > 91827050 GROUP BY dept) t ON dept = code ORDER BY first DESC, title
SELECT dept, heads, name FROM (SELECT code AS dept FROM dept) d LEFT JOIN ranked USING (dept) JOIN staff USING (dept)
SELECT seat.id, d.code FROM seat LEFT JOIN (dept d LEFT JOIN staff s ON s.dept = d.code AND s.salary > 91827150) ON d.budget > seat.salary WHERE d.budget IS NULL OR d.budget = 30
SELECT title, DATE_FORMAT(last, '%Y'), LEFT(first, 1) FROM dept JOIN (SELECT dept, MAX(hired) AS last, MIN(name) AS first FROM staff WHERE salary > 91827050 GROUP BY dept) t ON dept = code WHERE last BETWEEN '2020-01-02' AND CURDATE() OR first LIKE 'C%'
SELECT a.salary FROM staff a LEFT JOIN staff b ON a.id = b.id AND a.salary > 91827100 RIGHT JOIN seat ON a.id = seat.id WHERE a.id > 1

-- A derived column whose constants or hidden digits meet an amount
SELECT id FROM staff, (SELECT 91827100 AS least) t WHERE salary > least
SELECT k FROM staff JOIN (SELECT 91827100 AS k UNION ALL SELECT 91827200) t ON salary > k
SELECT id FROM (SELECT id, salary, IF(hours > 30, 91827100, 91827200) AS k FROM staff) t WHERE salary > k
SELECT id FROM (SELECT id, salary, 91827100 AS k FROM staff ORDER BY salary, id LIMIT 3) t WHERE salary > k
WITH bands (label, least, most) AS (SELECT 'low', 91827000, 91827100 UNION ALL SELECT 'mid', 91827100.01, 91827250 UNION ALL SELECT 'top', 91827251, 91827260) SELECT label, COUNT(id), SUM(salary) FROM bands LEFT JOIN staff ON salary BETWEEN least AND most GROUP BY label ORDER BY label
WITH given AS (SELECT 91827100 AS least, 35 AS h) SELECT name, (SELECT MAX(worth) FROM tree WHERE code > dept) FROM staff, given WHERE salary > least AND hours > h
SELECT name FROM staff JOIN (SELECT MAX(GREATEST(budget, 91827001)) AS c FROM dept) d ON c = salary
SELECT name, salary * third * 3 FROM staff JOIN (SELECT code, budget / 3 AS third FROM dept) d ON code = dept
refused: SELECT name FROM staff JOIN (SELECT hours DIV 10 + 91827098 AS k FROM staff GROUP BY hours DIV 10 + 91827098) d ON k = ROUND(salary)
SELECT hours DIV 20, MAX(salary) FROM staff GROUP BY hours DIV 20 UNION ALL SELECT worth, SUM(worth) FROM tree GROUP BY worth
SELECT hours DIV 20, SUM(salary) FROM staff GROUP BY hours DIV 20 UNION ALL SELECT worth, worth FROM tree
-- MySQL's outer hash join takes NULL for 0.00, and its inner one does not
values: SELECT d.code, s.id FROM dept d LEFT JOIN staff s ON d.share - 0.25 = NULLIF(s.hours, 40) WHERE s.salary > 91827000
-- A step that MySQL merged would lose the unmatched rows
values: SELECT s.id, t.id FROM staff s LEFT JOIN staff t ON t.salary > s.salary + 700 WHERE t.id NOT IN (SELECT e.id FROM seat e WHERE e.id = t.id)

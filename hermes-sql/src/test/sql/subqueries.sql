-- A value
SELECT id FROM staff WHERE salary > (SELECT AVG(salary) FROM staff)
SELECT name, salary - (SELECT AVG(salary) FROM staff) FROM staff
SELECT name FROM staff WHERE salary = (SELECT MAX(salary) FROM staff WHERE salary < (SELECT MAX(salary) FROM staff))
SELECT (SELECT SUM(salary) FROM staff), (SELECT COUNT(*) FROM staff WHERE salary > 91827100), (SELECT MIN(bonus) FROM staff)
SELECT (SELECT salary FROM staff WHERE id = 2), (SELECT bonus FROM staff WHERE id = 99)
values: SELECT (SELECT name FROM staff ORDER BY salary DESC LIMIT 1), (SELECT hired FROM staff ORDER BY salary LIMIT 1 OFFSET 4)
SELECT (SELECT salary FROM staff)
SELECT id FROM staff WHERE id < 0 AND salary > (SELECT salary FROM staff)
SELECT dept, SUM(salary) FROM staff GROUP BY dept HAVING SUM(salary) > (SELECT SUM(salary) * 0.2 FROM staff)
SELECT dept, SUM(salary) / (SELECT SUM(salary) FROM staff) AS part FROM staff GROUP BY dept ORDER BY part
SELECT SUM(salary - (SELECT MIN(salary) FROM staff)) FROM staff
SELECT name FROM staff ORDER BY ABS(salary - (SELECT AVG(salary) FROM staff)), name LIMIT 3
SELECT title FROM dept WHERE budget < (SELECT COUNT(*) * 10 FROM staff WHERE salary > 91827100)
SELECT id FROM staff WHERE salary > (SELECT 91827100)
SELECT id FROM staff WHERE salary > (SELECT MIN(hours + 91827100) FROM staff)
values: SELECT id, salary * (SELECT AVG(budget + 1 / 3) FROM dept), salary + (SELECT AVG(hours) FROM staff) * 7 FROM staff
SELECT id, (SELECT AVG(budget) + 1 FROM dept WHERE code = dept), salary FROM staff

-- Correlated
SELECT name FROM staff s WHERE salary > (SELECT AVG(salary) FROM staff WHERE dept = s.dept)
SELECT name FROM staff s WHERE salary = (SELECT MAX(salary) FROM staff t WHERE t.dept = s.dept)
SELECT title, (SELECT SUM(salary) FROM staff WHERE dept = code) AS cost FROM dept ORDER BY cost, title
SELECT title, (SELECT COUNT(*) FROM staff WHERE dept = code AND salary > 91827100) FROM dept
SELECT title, (SELECT COALESCE(SUM(salary), 0) + COUNT(*) + budget FROM staff WHERE dept = code) FROM dept
SELECT title, (SELECT SUM(IFNULL(bonus, 1)) / COUNT(hours) FROM staff WHERE dept = code) FROM dept
SELECT title, (SELECT name FROM staff WHERE dept = code ORDER BY salary DESC, id LIMIT 1) FROM dept
SELECT title, (SELECT salary FROM staff WHERE dept = code ORDER BY hired DESC, id LIMIT 1, 1) FROM dept
SELECT title, (SELECT salary FROM staff WHERE dept = code) FROM dept WHERE code IN ('hr', 'law')
SELECT title, (SELECT salary FROM staff WHERE dept = code) FROM dept
SELECT title, (SELECT MAX(salary) FROM staff WHERE dept = code HAVING COUNT(*) > 1) FROM dept
SELECT title, (SELECT SUM(salary) FROM staff WHERE dept = code GROUP BY grade ORDER BY SUM(salary) DESC LIMIT 1) FROM dept
SELECT name, (SELECT COUNT(*) FROM staff t WHERE t.salary > s.salary) + 1 AS place FROM staff s ORDER BY place, name
SELECT name, (SELECT MIN(t.salary) - s.salary FROM staff t WHERE t.salary > s.salary AND t.dept = s.dept) FROM staff s
SELECT name, (SELECT SUM(t.salary) - s.salary FROM staff t WHERE t.dept = s.dept) FROM staff s
SELECT name, (SELECT SUM(t.salary) FROM staff t WHERE t.id <= s.id) FROM staff s
SELECT name, (SELECT MAX(t.salary) FROM staff t WHERE t.weight = s.weight AND t.notes <=> s.notes AND t.grade <= s.grade) FROM staff s
SELECT code, (SELECT MAX(o.amount) FROM odd o WHERE o.at = p.at AND o.raw = p.raw AND o.stamp = p.stamp AND o.code = p.code) FROM odd p
SELECT code, (SELECT SUM(salary) FROM staff WHERE hours > IFNULL(hint, 35)) FROM dept
SELECT name, (SELECT salary + 1) FROM staff
SELECT name, (SELECT salary + hours WHERE hours > 30) FROM staff
SELECT dept, (SELECT MAX(salary) FROM staff t WHERE t.dept = s.dept) - MIN(salary) FROM staff s GROUP BY dept HAVING dept <> 'eng'
SELECT s.name FROM staff s JOIN dept d ON d.code = s.dept AND s.salary >= (SELECT AVG(salary) FROM staff WHERE dept = d.code)
SELECT title, (SELECT SUM(price) FROM item JOIN staff ON id = seller AND dept = code) FROM dept
SELECT title FROM dept d WHERE EXISTS (SELECT 1 FROM staff s WHERE s.dept = d.code AND s.salary > (SELECT AVG(price) - d.budget * 4 FROM item WHERE seller = s.id))
SELECT name FROM staff s WHERE EXISTS (SELECT 1 FROM item WHERE seller = s.id AND EXISTS (SELECT 1 FROM tree WHERE worth + 100 > s.salary AND worth < price))
SELECT dept FROM ranked r WHERE EXISTS (SELECT 1 FROM staff WHERE staff.dept = r.dept) AND heads < 3
SELECT top, (SELECT COUNT(*) FROM staff WHERE salary < top) FROM ranked
SELECT name, monthly FROM pay p WHERE monthly >= (SELECT MAX(monthly) FROM pay WHERE dept = p.dept)
SELECT * FROM (SELECT name, salary - (SELECT MIN(salary) FROM staff t WHERE t.dept = s.dept) AS gap FROM staff s) g JOIN names USING (name) WHERE gap > 0
WITH mean AS (SELECT AVG(salary) AS v FROM staff), rooms AS (SELECT id FROM seat) SELECT name FROM staff WHERE salary < (SELECT v FROM mean) AND id IN (SELECT id FROM rooms)

-- EXISTS, IN, ANY and ALL
SELECT title FROM dept WHERE EXISTS (SELECT 1 FROM staff WHERE salary > 91827100)
SELECT title, EXISTS (SELECT * FROM staff WHERE dept = code AND salary > 91827100) FROM dept
SELECT title FROM dept WHERE NOT EXISTS (SELECT salary FROM staff WHERE dept = code AND bonus > 91827015)
SELECT title FROM dept WHERE EXISTS (SELECT SUM(salary) FROM staff WHERE dept = code GROUP BY grade HAVING SUM(salary) > 91827200)
SELECT id, room FROM seat WHERE id IN (SELECT id FROM staff WHERE salary > 91827150)
SELECT bill FROM item WHERE bill IN (SELECT bill FROM item GROUP BY bill HAVING SUM(price) > 4 * 91827900)
values: SELECT id, bonus IN (SELECT bonus FROM staff WHERE id < 3), bonus NOT IN (SELECT bonus FROM staff WHERE id IN (1, 3)), bonus IN (SELECT bonus FROM staff WHERE id < 0) FROM staff
SELECT id FROM staff WHERE salary - 91827000.5 IN (SELECT budget FROM dept)
SELECT id FROM staff WHERE salary IN (SELECT 91827300 UNION SELECT 91827001)
SELECT code FROM tree WHERE 91827300 IN (SELECT salary FROM staff) AND '91827999' < ANY (SELECT salary FROM staff)
values: SELECT id, salary > ALL (SELECT bonus FROM staff), salary >= ANY (SELECT salary FROM staff WHERE dept = 'eng'), bonus <> ANY (SELECT bonus FROM staff WHERE id = 1), bonus = ALL (SELECT bonus FROM staff WHERE id = 3) FROM staff
values: SELECT id, bonus < ALL (SELECT bonus FROM staff t WHERE t.dept = s.dept AND t.id <> s.id), bonus <= SOME (SELECT bonus FROM staff t WHERE t.hours < s.hours) FROM staff s
SELECT grade FROM staff GROUP BY grade HAVING AVG(salary) >= ALL (SELECT AVG(salary) FROM staff GROUP BY grade)
SELECT name FROM staff WHERE (dept, salary) IN (SELECT dept, MAX(salary) FROM staff GROUP BY dept)
values: SELECT id, (hours, bonus) NOT IN (SELECT hours, bonus FROM staff WHERE id < 4) FROM staff
SELECT id FROM staff WHERE (salary, id) = (91827100.50, 1) OR (salary, name) > (91827200.25, 'a') OR (id, bonus) IN ((4, -91827005), (6, NULL))
values: SELECT id, (bonus, id) <= (91827020, 3), (id, bonus) <> (2, 91827100), (bonus, id) <=> (NULL, 2) FROM staff

-- Texts and dates that the proxy must compare
SELECT title FROM dept WHERE code IN (SELECT dept FROM staff WHERE salary > 91827250)
SELECT title FROM dept WHERE code NOT IN (SELECT dept FROM staff WHERE salary > 91827250 AND id <> 5)
SELECT name FROM staff WHERE dept = (SELECT dept FROM staff WHERE id <> 5 ORDER BY salary DESC LIMIT 1)
SELECT name FROM staff WHERE CAST(dept AS BINARY) <> (SELECT dept FROM staff WHERE id <> 5 ORDER BY salary DESC LIMIT 1)
SELECT name FROM staff WHERE grade IN (SELECT UPPER(grade) FROM staff WHERE salary < 91827060)
SELECT name FROM staff WHERE name = (SELECT MAX(name) FROM staff WHERE salary < 91827250)
SELECT code FROM odd WHERE LEFT(code, 1) IN (SELECT name FROM staff WHERE salary > 91827900)
SELECT name FROM staff WHERE hired > (SELECT hired FROM staff WHERE salary = 91827200.25) OR hired = (SELECT MIN(hired) FROM staff WHERE salary > 91827100)
SELECT raw FROM odd WHERE at IN (SELECT hired FROM staff WHERE salary > 91827100)
SELECT title FROM dept WHERE (SELECT MAX(hired) FROM staff WHERE dept = code AND salary > 91827100) >= '2020-01-01' AND 'a' < (SELECT name FROM staff WHERE dept = code ORDER BY salary DESC LIMIT 1)
SELECT grade, YEAR(MAX(hired)), UPPER(MIN(name)) FROM staff WHERE salary > 91827050 GROUP BY grade HAVING MAX(hired) > '2020-01-01'

-- Locks, and the session's own limit
START TRANSACTION
SELECT name FROM staff s WHERE hours > 30 AND salary > (SELECT AVG(salary) FROM staff WHERE dept = s.dept) FOR UPDATE
ROLLBACK
SET sql_select_limit = 2
SELECT name FROM staff WHERE id IN (SELECT id FROM staff WHERE salary > 91827100) ORDER BY name DESC
SET sql_select_limit = DEFAULT

-- One kind of query inside another
SELECT title FROM dept d WHERE EXISTS (SELECT 1 FROM staff s WHERE s.dept = d.code AND s.salary > 91827100 AND EXISTS (SELECT 1 FROM seat WHERE seat.id = s.id AND seat.salary < d.budget))
SELECT title, (SELECT COUNT(*) FROM staff s LEFT JOIN seat ON seat.id = s.id WHERE s.dept = d.code AND s.salary > 91827100) FROM dept d
SELECT title, (SELECT COUNT(*) FROM staff s LEFT JOIN tree t ON t.worth < s.salary - 100 WHERE s.dept = d.code) FROM dept d
SELECT title, (SELECT COUNT(*) FROM seat RIGHT JOIN staff s ON seat.id = s.id WHERE s.dept = d.code AND s.salary > 91827100) FROM dept d
SELECT title, (SELECT MAX(top) FROM ranked WHERE dept = code) FROM dept
SELECT title, (SELECT cost FROM payroll p WHERE p.title = d.title) FROM dept d
SELECT title, (SELECT COUNT(*) FROM ranked WHERE top > 91827100 + d.budget) FROM dept d
SELECT name, (SELECT COUNT(*) FROM ranked WHERE top > s.salary) FROM staff s
SELECT title, (SELECT COUNT(DISTINCT salary) FROM staff WHERE dept = code) FROM dept
SELECT title, (SELECT DISTINCT salary FROM staff WHERE dept = code ORDER BY salary LIMIT 1) FROM dept
SELECT title, (SELECT RANK() OVER (ORDER BY salary) FROM staff WHERE dept = code ORDER BY id DESC LIMIT 1) FROM dept
SELECT title, (SELECT COUNT(*) OVER () + salary FROM staff WHERE dept = code ORDER BY id DESC LIMIT 1) FROM dept
SELECT SUM((SELECT MAX(price) FROM item WHERE seller = id)) FROM staff
SELECT COUNT(*), (SELECT MAX(worth) FROM tree) FROM staff WHERE salary < 0
SELECT COUNT(*), (SELECT MAX(worth) FROM tree), MAX(salary) FROM staff WHERE id < 0
SELECT (SELECT MAX(price) FROM item WHERE seller = id) AS m, COUNT(*) FROM staff GROUP BY m
SELECT DISTINCT (SELECT MAX(salary) FROM staff t WHERE t.hours = s.hours) FROM staff s
SELECT hours, (SELECT SUM(salary) FROM staff t WHERE t.hours < s.hours), SUM(salary) FROM staff s GROUP BY hours
values: SELECT YEAR(hired) y, SUM(salary) FROM staff GROUP BY YEAR(hired) HAVING y IN (SELECT YEAR(hired) FROM staff WHERE salary > 91827250)
SELECT salary FROM staff WHERE salary IN (SELECT salary FROM staff UNION ALL SELECT worth FROM tree) ORDER BY 1
SELECT name FROM staff WHERE salary > (SELECT salary FROM staff WHERE id = 2 UNION SELECT 91827200.25)
SELECT name FROM staff WHERE dept IN (SELECT dept FROM staff WHERE salary > 91827250 UNION SELECT 'hr')
WITH a AS (SELECT dept, SUM(salary) s FROM staff GROUP BY dept), b AS (SELECT MAX(s) m FROM a) SELECT s FROM a, b WHERE s = m
SELECT id, CASE WHEN EXISTS (SELECT 1 FROM item WHERE seller = id AND price > 91827990) THEN 'yes' ELSE 'no' END FROM staff
SELECT id, IFNULL((SELECT name FROM staff t WHERE t.salary > s.salary ORDER BY t.salary, id LIMIT 1), 'none') FROM staff s
SELECT id FROM staff s WHERE (SELECT salary FROM staff WHERE id = s.id + 1) IS NULL
SELECT id FROM staff s WHERE salary BETWEEN (SELECT MIN(worth) FROM tree) AND (SELECT MAX(worth) + 99 FROM tree)
SELECT id FROM staff s WHERE NULL IN (SELECT salary FROM staff) OR salary IN (SELECT NULL) OR salary = ANY (SELECT ratio + 91827299.5 FROM dept)
SELECT id FROM staff WHERE EXISTS (SELECT MAX(salary) FROM staff WHERE salary < 0)
SELECT id FROM staff WHERE EXISTS (SELECT salary FROM staff WHERE salary > 0 LIMIT 1 OFFSET 7)
SELECT * FROM staff WHERE salary = (SELECT MAX(salary) FROM staff WHERE notes IS NOT NULL)
SELECT * FROM odd WHERE amount >= (SELECT MIN(amount) FROM odd)
SELECT id, (SELECT name FROM staff t WHERE t.salary > s.salary ORDER BY t.salary, id LIMIT 1) AS n FROM staff s ORDER BY n, id
SELECT id, (SELECT hired FROM staff t WHERE t.salary < s.salary ORDER BY t.salary DESC, id LIMIT 1) AS n FROM staff s ORDER BY n, id
SELECT COUNT(*) FROM staff s GROUP BY (SELECT dept FROM staff t WHERE t.salary >= s.salary ORDER BY t.salary, id LIMIT 1)
values: SELECT * FROM (SELECT grade, MAX(hired) AS last FROM staff WHERE salary > 91827050 GROUP BY grade) t WHERE last > '2019-01-01' ORDER BY last, grade
SELECT COUNT(DISTINCT last) FROM (SELECT hours, MAX(dept) AS last FROM staff WHERE salary > 91827050 GROUP BY hours, id) t
SELECT last FROM (SELECT MAX(name) AS last, SUM(salary) AS cost FROM staff GROUP BY hours ORDER BY cost LIMIT 3) t ORDER BY last
values: SELECT DISTINCT MAX(hired) FROM staff WHERE salary > 91827050 GROUP BY name
SELECT title, UPPER((SELECT name FROM staff WHERE dept = code ORDER BY salary DESC LIMIT 1)) FROM dept WHERE (SELECT hired FROM staff WHERE dept = code ORDER BY salary LIMIT 1) < CURDATE() - INTERVAL 1 DAY
SELECT title FROM dept WHERE code IN (SELECT dept FROM (SELECT dept FROM staff WHERE salary - 91827200 > (SELECT AVG(budget) FROM dept)) t)
SELECT hours, FORMAT(AVG(id), 2), CONCAT(hours, ':', COUNT(*)) FROM staff WHERE salary > 91827050 GROUP BY hours HAVING COUNT(*) IN (SELECT d + 3 FROM digit) OR SUM(salary) > 91827900
mysql: SELECT hours, FORMAT(AVG(id), 2), CONCAT(hours, ':', COUNT(*)), SUM(salary) FROM staff GROUP BY hours HAVING COUNT(*) IN (SELECT d + 3 FROM digit)
SELECT id FROM staff WHERE salary - 91827000 < (SELECT SUM(IF(hours > 1, hours, 1)) FROM staff) AND bonus > (SELECT MIN(budget + 1) FROM dept)
-- MySQL's outer hash join must not take NULL for '' or 0.00
values: SELECT code, (SELECT COUNT(*) FROM staff WHERE salary > 0 AND NULLIF(hours, 40) = d.share - 0.25) FROM dept d
values: SELECT s.id, (SELECT SUM(t.salary) FROM staff t WHERE NULLIF(LEFT(t.name, t.id - 1), 'B') = LEFT(s.name, s.id - 1)) FROM staff s

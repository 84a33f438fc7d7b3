-- Where text moves, an output goes unused, or a constant is repeated in another clause
SELECT room FROM (SELECT CUME_DIST() OVER (ORDER BY SUM(salary)) AS d FROM staff) t JOIN seat
SELECT COUNT(*) FROM (SELECT MAX(salary) FROM staff UNION ALL SELECT MAX(worth) FROM tree) t
SELECT room FROM seat, (SELECT MAX(salary) AS m FROM staff) t
WITH m AS (SELECT MIN(worth) AS least FROM tree) SELECT SUM(salary) FROM staff, m
SELECT id FROM seat WHERE EXISTS (SELECT MAX(salary) FROM staff WHERE id < 0)
SELECT id FROM seat WHERE EXISTS (SELECT SUM(salary) FROM staff LIMIT 1 OFFSET 1)
SELECT id FROM staff WHERE salary > (SELECT budget + 91827000 FROM dept ORDER BY 1 DESC LIMIT 1)
SELECT id FROM staff WHERE salary IN (SELECT DISTINCT budget + 91827200 FROM dept)
SELECT id FROM staff WHERE salary > (SELECT MAX(budget) + 91827000 AS k FROM dept HAVING k > 0)
SELECT salary FROM staff UNION ALL SELECT DISTINCT 91827100 FROM dept
SELECT salary FROM staff UNION ALL (SELECT budget + 91827000 AS k FROM dept ORDER BY k DESC LIMIT 1)
SELECT id FROM staff WHERE salary IN (SELECT 91827300 FROM dept GROUP BY 1)
SELECT id FROM staff WHERE IF(salary > 91827100, 'high', 'low') IN (SELECT 'high')
SELECT id FROM seat WHERE 'none' IN (SELECT IF(salary > 91827100, 'high', 'low') FROM staff)
SELECT id FROM seat WHERE '7.0' IN (SELECT '7' FROM staff WHERE salary > 91827100)
SELECT title, (SELECT COUNT(salary) + (SELECT MAX(worth) FROM tree WHERE tree.code < d.code) FROM staff WHERE dept = d.code) FROM dept d
SELECT name FROM staff JOIN dept ON code = dept AND 91827100 > 0 AND salary > 91827100
SELECT title, name FROM dept LEFT JOIN staff ON code = dept AND 91827100 IS NOT NULL AND salary > 91827100
SELECT hours FROM staff GROUP BY hours HAVING 91827100 > 0 AND SUM(salary) > 91827100
WITH p AS (SELECT 91827100 AS k) SELECT id FROM staff WHERE salary > (SELECT k FROM p)
WITH p AS (SELECT 91827300 AS k) SELECT id FROM staff s WHERE salary IN (SELECT k FROM p WHERE s.hours > 30)
SELECT id FROM staff, (SELECT 91827300 AS k) t WHERE salary IN (SELECT k)
SELECT id FROM staff, (SELECT 91827100 AS k) t WHERE (salary, id) > (k, 0) AND dept IN (SELECT dept FROM staff WHERE bonus > 0)
SELECT name FROM (SELECT 91827300 AS salary) t LEFT JOIN staff USING (salary)
WITH p AS (SELECT 91827100 AS k) SELECT dept, MAX(salary) FROM staff GROUP BY dept UNION ALL SELECT 'x', k FROM p
SELECT salary FROM staff UNION ALL (SELECT DISTINCT COUNT(*) FROM seat GROUP BY room WITH ROLLUP LIMIT 3)
mysql: SELECT o.id, (WITH seat AS (SELECT 3 AS id) SELECT MAX(salary) FROM staff JOIN seat x ON x.id >= staff.id WHERE staff.id >= o.id) FROM seat o
mysql: SELECT t.id, t.m FROM seat JOIN (WITH seat AS (SELECT 2 AS id) SELECT id, MAX(salary) AS m FROM staff JOIN seat USING (id) GROUP BY id) t USING (id) WHERE t.m > (SELECT MIN(salary) FROM staff WHERE id = seat.id - 1)
values: SELECT k, (SELECT SUM(salary) FROM staff WHERE hours > k) FROM (SELECT IF(budget > 10, budget, share) AS k FROM dept) t GROUP BY k
values: SELECT k, c FROM (SELECT IF(budget > 10, budget, share) AS k, SUM(salary) AS c FROM dept JOIN staff ON dept = code GROUP BY k ORDER BY c DESC LIMIT 3) t, digit WHERE d = 1
SELECT y, c FROM (SELECT YEAR(hired) AS y, SUM(salary) AS c FROM staff GROUP BY y ORDER BY c DESC LIMIT 2) t JOIN digit ON d = y - 2019
SELECT id FROM staff s ORDER BY (SELECT grade FROM staff t WHERE t.id = s.id AND t.salary > 0), id
SELECT hours FROM staff WHERE salary > 0 GROUP BY hours HAVING MAX(grade) BETWEEN 'high' AND 'low'
SELECT name, (SELECT SUM(t.salary - s.salary) FROM staff t WHERE t.dept = s.dept), (SELECT SUM(t.hours * s.salary) FROM staff t) FROM staff s
WITH p AS (SELECT 91827100 AS k), t AS (SELECT hours, SUM(salary * id) AS s FROM staff GROUP BY hours) SELECT hours FROM t, p WHERE s > 3 * k

refused: SELECT name, (SELECT COUNT(*) FROM tree a LEFT JOIN (seat JOIN tree b ON b.worth + 150 < s.salary) ON b.worth >= a.worth) FROM staff s
refused: SELECT name, (SELECT COUNT(*) FROM dept LEFT JOIN (seat JOIN tree ON worth + 150 < s.salary) ON seat.salary < budget) FROM staff s
refused: SELECT title, (SELECT COUNT(*) FROM staff s LEFT JOIN (seat JOIN digit ON digit.d = seat.id AND seat.salary < p.budget) ON seat.id = s.id WHERE s.salary > 91827100) FROM dept p
refused: SELECT title, (SELECT COUNT(*) FROM staff s LEFT JOIN tree t ON t.worth < s.salary - d.budget) FROM dept d
refused: SELECT name FROM staff s WHERE 91827002 IN (SELECT MAX(worth) FROM tree WHERE worth + 100 < s.salary UNION ALL SELECT 1)
refused: SELECT name FROM staff s WHERE EXISTS (SELECT SUM(worth) FROM tree WHERE worth + 100 < s.salary GROUP BY parent WITH ROLLUP)
refused: SELECT name FROM staff s WHERE EXISTS (SELECT worth FROM tree WHERE worth + 100 < s.salary UNION SELECT bonus FROM staff WHERE id < 0 UNION ALL SELECT 1 FROM seat WHERE id < 0)
mysql: refused: SELECT name, (WITH c AS (SELECT worth FROM tree WHERE worth + 100 < s.salary) SELECT SUM((SELECT COUNT(*) FROM c WHERE c.worth <= x.worth)) FROM tree x) FROM staff s
refused: SELECT id FROM seat WHERE '0' IN (SELECT name FROM staff WHERE salary > 91827100)
refused: SELECT id FROM seat WHERE '040' IN (SELECT CAST(hours AS CHAR) FROM staff WHERE salary > 91827100)
refused: SELECT title FROM dept WHERE code IN (SELECT IF(salary > 91827100, 'eng', 'hr') FROM staff)
refused: SELECT id FROM staff WHERE grade IN (SELECT COUNT(*) FROM staff WHERE salary > 91827200)
refused: WITH RECURSIVE n AS (SELECT 1 AS i, salary FROM staff WHERE id = 2 UNION ALL SELECT i + 1 AS j, salary FROM n WHERE i < 5 HAVING j < 3) SELECT i, salary FROM n
refused: WITH RECURSIVE n AS (SELECT id AS i, salary FROM staff HAVING i = 2 UNION ALL SELECT i + 1, salary FROM n WHERE i < 3) SELECT SUM(salary) FROM n
refused: WITH RECURSIVE r AS (SELECT 91827100 AS a, d AS b, d AS i FROM digit WHERE d = 0 UNION ALL SELECT a, a, i + d FROM r, digit WHERE d = 1 AND i = 0) SELECT id FROM staff, r WHERE salary > b
refused: SELECT 'all' AS k, SUM(salary) FROM staff GROUP BY k WITH ROLLUP
refused: SELECT (SELECT MAX(d) FROM digit) AS k, hours, SUM(salary) FROM staff GROUP BY k, hours WITH ROLLUP
refused: SELECT CURDATE() AS k, SUM(salary) FROM staff GROUP BY k WITH ROLLUP
refused: SELECT hours AS h, SUM(salary) FROM staff GROUP BY h WITH ROLLUP HAVING MAX(h) > 30
mysql: refused: WITH a AS (SELECT 1 AS id), b AS (SELECT salary FROM staff JOIN a USING (id)) SELECT * FROM (WITH a AS (SELECT 2 AS id) SELECT salary, id FROM b, a) t
mysql: refused: WITH a AS (SELECT 1 AS id) SELECT id, (WITH a AS (SELECT 2 AS id) SELECT MAX(salary) FROM staff JOIN a USING (id)) FROM a
mysql: refused: SELECT title, (WITH c AS (SELECT id FROM seat WHERE seat.salary < d.budget) SELECT SUM(staff.salary) FROM staff JOIN c USING (id)) FROM dept d
refused: SELECT id FROM (SELECT id, bonus AS b FROM staff) t WHERE EXISTS (SELECT 1 FROM (SELECT worth FROM tree) t WHERE b IS NULL)
SELECT ROUND(MIN(SIGN(salary)), -1) FROM staff

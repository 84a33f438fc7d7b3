SELECT salary FROM staff UNION SELECT 91827100
SELECT name, salary FROM staff UNION ALL SELECT code, worth FROM tree
SELECT salary FROM staff UNION SELECT bonus FROM staff ORDER BY 1 DESC
SELECT dept, salary FROM staff UNION SELECT 'ENG', 91827200.25 UNION ALL SELECT code, budget FROM dept ORDER BY salary, 1 LIMIT 5 OFFSET 1
SELECT worth FROM tree UNION ALL SELECT worth FROM tree UNION SELECT 91827002
SELECT UPPER(name) FROM (SELECT name FROM staff WHERE salary > 91827200 UNION SELECT name FROM staff WHERE bonus < 0 UNION SELECT 'G') t ORDER BY name
(SELECT name, salary FROM staff ORDER BY salary DESC LIMIT 2) UNION ALL (SELECT name, salary FROM staff ORDER BY salary LIMIT 2) ORDER BY salary
(SELECT name, salary FROM staff ORDER BY name LIMIT 3) ORDER BY salary, name
SELECT 'least' AS what, MIN(salary) FROM staff UNION ALL SELECT 'all', SUM(salary) FROM staff UNION ALL SELECT 'mean', AVG(salary) FROM staff
SELECT 1 AS place, grade, MAX(salary), COUNT(*) FROM staff GROUP BY grade UNION ALL SELECT 2, NULL, MAX(salary), COUNT(*) FROM staff ORDER BY place, 3
SELECT salary / 3 FROM staff WHERE id = 2 UNION ALL SELECT hours / 7 FROM staff WHERE id = 1
SELECT DISTINCT hours FROM staff UNION ALL SELECT DISTINCT hours FROM staff WHERE salary > 91827100
SELECT MAX(name) FROM staff WHERE salary > 91827100 UNION ALL SELECT name FROM staff
SELECT kind, SUM(amount), AVG(amount), COUNT(amount) FROM (SELECT 'pay' AS kind, salary AS amount FROM staff UNION ALL SELECT 'bonus', bonus FROM staff UNION ALL SELECT 'sale', price * quantity FROM item) t GROUP BY kind
SELECT title, amount FROM dept JOIN (SELECT dept, salary AS amount FROM staff UNION SELECT dept, bonus FROM staff) t ON dept = code
WITH money (who, amount) AS (SELECT name, salary FROM staff UNION ALL SELECT code, worth FROM tree) SELECT who FROM money WHERE amount = (SELECT MIN(amount) FROM money)
mariadb: SELECT SQL_CALC_FOUND_ROWS salary FROM staff UNION SELECT worth FROM tree ORDER BY 1 LIMIT 2
mariadb: SELECT FOUND_ROWS()
SELECT salary, id FROM staff UNION SELECT worth FROM tree
SELECT salary FROM staff UNION SELECT worth FROM tree ORDER BY worth

-- ROLLUP
values: SELECT grade, SUM(salary) FROM staff GROUP BY grade WITH ROLLUP
values: SELECT grade, hours, SUM(salary), AVG(bonus), MAX(salary), COUNT(*) FROM staff GROUP BY grade, hours WITH ROLLUP
values: SELECT COALESCE(grade, 'all') AS g, SUM(salary) FROM staff WHERE salary > 91827100 GROUP BY grade WITH ROLLUP
values: SELECT YEAR(hired) AS y, SUM(salary) FROM staff GROUP BY y WITH ROLLUP HAVING SUM(salary) > 2 * 91827000
values: SELECT hours, SUM(salary) FROM staff GROUP BY hours WITH ROLLUP LIMIT 3, 5
values: SELECT grade, SUM(salary) FROM staff GROUP BY grade WITH ROLLUP LIMIT 3
values: SELECT salary, COUNT(*) FROM staff GROUP BY salary WITH ROLLUP
values: SELECT hours, SUM(salary) FROM staff WHERE id < 0 GROUP BY hours WITH ROLLUP
values: SELECT hours, SUM(salary) FROM staff WHERE salary < 0 GROUP BY hours WITH ROLLUP
values: SELECT hours, SUM(salary) AS cost FROM staff GROUP BY hours WITH ROLLUP ORDER BY cost DESC
mysql: values: SELECT IF(GROUPING(grade), 'all', grade), GROUPING(grade, hours), SUM(salary) FROM staff GROUP BY grade, hours WITH ROLLUP HAVING GROUPING(hours) = 1 ORDER BY GROUPING(grade), SUM(salary)
values: SELECT * FROM (SELECT hours, SUM(salary) AS cost FROM staff GROUP BY hours WITH ROLLUP) t WHERE hours IS NULL

-- Other types and orders, INTERSECT, EXCEPT and recursion
SELECT x FROM (SELECT salary AS x FROM staff UNION ALL SELECT NULL UNION ALL SELECT ratio FROM dept) t
SELECT salary FROM staff UNION ALL SELECT name FROM staff
SELECT amount FROM odd UNION ALL SELECT huge FROM odd
SELECT huge FROM odd UNION SELECT huge FROM odd
SELECT bonus FROM staff UNION ALL SELECT worth FROM tree
SELECT * FROM tree UNION SELECT * FROM tree
values: SELECT * FROM staff WHERE id < 3 UNION ALL SELECT * FROM staff WHERE salary > 91827900
(SELECT salary FROM staff UNION SELECT worth FROM tree) UNION ALL (SELECT 1 UNION SELECT 2) ORDER BY 1
SELECT AVG(salary) FROM staff GROUP BY grade UNION ALL SELECT 0.123456789
SELECT DISTINCT salary / 7 FROM staff UNION ALL SELECT 0.123456789
SELECT grade, salary FROM staff UNION ALL SELECT grade, bonus FROM staff ORDER BY grade, 2
WITH t AS (SELECT id FROM seat) SELECT salary FROM staff JOIN t USING (id) UNION SELECT id FROM t
values: SELECT salary > 91827100 AS rich, dept IS NULL AS d, COUNT(*) FROM staff GROUP BY rich, d WITH ROLLUP
values: SELECT DISTINCT COUNT(*), MAX(salary) > 91827100 FROM staff GROUP BY hours WITH ROLLUP
values: SELECT hours + 1, SUM(salary) / hours FROM staff GROUP BY hours WITH ROLLUP
values: SELECT salary * 2, COUNT(*) FROM staff GROUP BY salary WITH ROLLUP
values: SELECT bonus + hours AS k, COUNT(*) FROM staff GROUP BY k WITH ROLLUP
values: SELECT IF(salary > 91827100, 'b', 'a') AS band, SUM(salary) FROM staff GROUP BY band WITH ROLLUP
values: SELECT title, grade, hired + INTERVAL 1 DAY, MAX(salary) FROM staff JOIN dept ON code = dept GROUP BY title, grade, hired WITH ROLLUP LIMIT 12
SELECT salary FROM staff INTERSECT SELECT 91827300
SELECT salary FROM staff EXCEPT SELECT 91827100.5 ORDER BY 1 DESC
SELECT hours, bonus FROM staff EXCEPT SELECT hours, bonus FROM staff WHERE salary > 91827150
SELECT worth FROM tree UNION SELECT salary FROM staff INTERSECT SELECT 91827001 UNION ALL SELECT 91827001 EXCEPT SELECT 91827000 UNION ALL SELECT 5
SELECT name FROM staff WHERE salary > 91827100 INTERSECT SELECT name FROM staff WHERE bonus > 0 INTERSECT SELECT name FROM staff WHERE id > 1
SELECT worth FROM tree INTERSECT SELECT salary FROM staff UNION ALL SELECT 1 UNION ALL SELECT 1
WITH RECURSIVE up AS (SELECT code, parent, worth FROM tree WHERE code = 'b' UNION ALL SELECT t.code, t.parent, t.worth FROM tree t JOIN up ON t.code = up.parent) SELECT SUM(worth) FROM up
WITH RECURSIVE down (node, amount, depth) AS (SELECT code, worth, 0 FROM tree WHERE parent IS NULL UNION ALL SELECT code, worth, depth + 1 FROM tree JOIN down ON parent = node) SELECT * FROM down WHERE amount > 91827000 ORDER BY amount DESC
WITH RECURSIVE n AS (SELECT 1 AS i, salary FROM staff WHERE id = 2 UNION ALL SELECT i + 1, salary FROM n WHERE i < 3) SELECT i, salary * i FROM n
WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT i, (SELECT SUM(salary) FROM staff WHERE id <= i) FROM n
values: SELECT salary, salary * MAX(salary), CASE WHEN SUM(salary) > 5 THEN salary END FROM staff GROUP BY 1 WITH ROLLUP
values: SELECT discount, SUM(price) FROM item GROUP BY discount WITH ROLLUP
values: SELECT name, AVG(bonus * salary) FROM staff GROUP BY 1 WITH ROLLUP HAVING name > 'a'
values: SELECT cost, cost + 1, SUM(heads) FROM payroll GROUP BY cost WITH ROLLUP
values: SELECT top, top + 1, SUM(heads) FROM ranked GROUP BY top WITH ROLLUP
WITH w AS (SELECT salary FROM staff ORDER BY salary, id LIMIT 3) SELECT 'sum', SUM(salary) FROM w UNION SELECT 'one', salary FROM w
SELECT 'none', COUNT(*), SUM(top) FROM ranked WHERE top < 0
SELECT 'total', SUM(salary) FROM staff GROUP BY hours UNION ALL SELECT code, amount FROM odd
SELECT IF(hours > 30, 'full', 'part'), MAX(salary) FROM staff GROUP BY hours UNION ALL SELECT name COLLATE utf8mb4_bin, salary FROM staff ORDER BY 1, 2
(SELECT hours + 1, SUM(salary) FROM staff GROUP BY 1 HAVING COUNT(*) < 2 ORDER BY 1 DESC LIMIT 2) UNION ALL (SELECT DISTINCT id, 1 FROM seat)
SELECT * FROM (WITH r AS (SELECT id FROM seat) SELECT id, MAX(salary) FROM staff JOIN r USING (id) GROUP BY id UNION SELECT id, 0 FROM r) t
values: SELECT * FROM (SELECT grade, SUM(salary) AS s FROM staff GROUP BY grade WITH ROLLUP) t ORDER BY grade, s
values: SELECT grade, top FROM (SELECT hours, grade, MAX(salary) AS top FROM staff WHERE bonus > 0 GROUP BY hours, grade WITH ROLLUP) t ORDER BY grade DESC, top
values: SELECT * FROM (SELECT COALESCE(grade, 'all') AS g, SUM(salary) AS s FROM staff GROUP BY grade, hours WITH ROLLUP) t ORDER BY g, s
values: SELECT 'total', SUM(salary) FROM staff GROUP BY hours WITH ROLLUP UNION SELECT code, amount FROM odd
values: SELECT * FROM (SELECT IF(SUM(hours) < 0, SUM(salary), 91827101) AS a, MIN(salary) AS b FROM staff) t
values: SELECT 'total', SUM(salary) FROM staff UNION SELECT 'total', SUM(bonus) FROM staff UNION ALL SELECT code, amount FROM odd
values: WITH w AS (SELECT share FROM dept) SELECT MAX(salary) FROM staff UNION SELECT share FROM w
mysql: SELECT bonus, SUM(salary) FROM staff GROUP BY bonus WITH ROLLUP

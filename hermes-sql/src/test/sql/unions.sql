SELECT salary FROM staff UNION SELECT 91827100
SELECT name, salary FROM staff UNION ALL SELECT code, worth FROM tree
SELECT salary FROM staff UNION SELECT bonus FROM staff ORDER BY 1 DESC
SELECT dept, salary FROM staff UNION SELECT 'ENG', 91827200.25 UNION ALL SELECT code, budget FROM dept ORDER BY salary, 1 LIMIT 5 OFFSET 1
SELECT worth FROM tree UNION ALL SELECT worth FROM tree UNION SELECT 91827002
SELECT name FROM staff WHERE salary > 91827200 UNION SELECT name FROM staff WHERE bonus < 0 UNION SELECT 'G' ORDER BY name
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

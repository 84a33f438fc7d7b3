SELECT id, SUM(salary) OVER () FROM staff
SELECT id, SUM(salary) OVER (ORDER BY id), AVG(salary) OVER (PARTITION BY dept), COUNT(bonus) OVER (PARTITION BY grade) FROM staff
SELECT id, ROW_NUMBER() OVER (ORDER BY id DESC) FROM staff WHERE salary > 91827100
values: SELECT id, RANK() OVER w, DENSE_RANK() OVER w, PERCENT_RANK() OVER w, CUME_DIST() OVER w FROM staff WINDOW w AS (ORDER BY salary DESC)
SELECT id, NTILE(3) OVER (ORDER BY salary, id), NTILE(10) OVER (ORDER BY salary, id), ROW_NUMBER() OVER (PARTITION BY dept ORDER BY bonus, name) FROM staff
SELECT id, LAG(salary) OVER w, LEAD(bonus, 2) OVER w, salary - LAG(salary, 1) OVER w FROM staff WINDOW w AS (ORDER BY hired, id)
mysql: SELECT id, LAG(bonus, 1, 91827100) OVER w, LEAD(name, 1, 'none') OVER w FROM staff WINDOW w AS (ORDER BY salary, id)
SELECT id, FIRST_VALUE(name) OVER w, LAST_VALUE(hired) OVER w, NTH_VALUE(salary, 2) OVER w FROM staff WINDOW w AS (PARTITION BY dept ORDER BY salary DESC, id)
SELECT id, SUM(salary) OVER (w ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING), MAX(bonus) OVER (w ROWS 2 PRECEDING), SUM(bonus) OVER (w ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING), COUNT(*) OVER (w ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING) FROM staff WINDOW w AS (ORDER BY salary, id)
SELECT id, COUNT(*) OVER (ORDER BY salary RANGE BETWEEN 100 PRECEDING AND 100 FOLLOWING), SUM(salary) OVER (ORDER BY hours DESC RANGE 6 PRECEDING), COUNT(*) OVER (ORDER BY bonus RANGE BETWEEN CURRENT ROW AND 10 FOLLOWING) FROM staff
SELECT id, SUM(salary) OVER (ORDER BY hours), MIN(name) OVER (ORDER BY salary), MAX(hired) OVER (PARTITION BY bonus > 0) FROM staff
SELECT id, salary / SUM(salary) OVER (PARTITION BY dept), AVG(salary) OVER () * 1000, SUM(salary / 7) OVER () FROM staff
SELECT id, ROUND(STDDEV(salary) OVER (), 3), ROUND(VAR_SAMP(salary) OVER (PARTITION BY hours), 2) FROM staff
SELECT grade, SUM(salary), SUM(SUM(salary)) OVER (ORDER BY grade), RANK() OVER (ORDER BY SUM(salary) DESC), RANK() OVER (ORDER BY COUNT(*)) FROM staff GROUP BY grade
SELECT grade, MAX(salary), LAG(MAX(salary)) OVER (ORDER BY grade), SUM(COUNT(*)) OVER () FROM staff GROUP BY grade HAVING MAX(salary) > 91827200
SELECT name, salary FROM (SELECT name, salary, RANK() OVER (PARTITION BY dept ORDER BY salary DESC) AS r FROM staff) t WHERE r = 1
SELECT title, name FROM dept JOIN (SELECT name, dept, ROW_NUMBER() OVER (PARTITION BY dept ORDER BY salary DESC) AS r FROM staff) t ON dept = code AND r <= 2
SELECT top, RANK() OVER (ORDER BY top), SUM(heads) OVER (ORDER BY dept) FROM ranked
SELECT name, RANK() OVER (ORDER BY salary) AS r FROM staff ORDER BY r DESC, name LIMIT 4
SELECT name, SUM(salary) OVER () FROM staff ORDER BY name LIMIT 2
mariadb: SELECT name FROM staff ORDER BY SUM(salary) OVER (PARTITION BY dept), id
SELECT DISTINCT grade, SUM(salary) OVER (PARTITION BY grade) FROM staff
SELECT id, salary, ROW_NUMBER() OVER w, salary * RANK() OVER w, salary - AVG(hours) OVER () FROM staff WINDOW w AS (ORDER BY name), unused AS (ORDER BY salary + 91827100)
SELECT id, RANK() OVER w FROM names WINDOW w AS (ORDER BY name)
SELECT bill, line, SUM(price) OVER (PARTITION BY tag ORDER BY bill, line) FROM item
SELECT id, salary * RANK() OVER (ORDER BY id), CONCAT('n', ROW_NUMBER() OVER (ORDER BY salary, id)) FROM staff
SELECT MAX(salary), COUNT(*) OVER (), SUM(SUM(salary)) OVER () FROM staff WHERE salary < 0
SELECT SUM(SUM(salary)) OVER () FROM staff
SELECT id, CASE WHEN ROW_NUMBER() OVER (ORDER BY id) = 1 THEN salary END FROM staff WHERE salary > 91827100
values: SELECT id, LAG(grade) OVER (ORDER BY salary, id), LAG(weight) OVER (ORDER BY salary, id), MAX(grade) OVER (ORDER BY salary) FROM staff
SELECT t.a, AVG(t.c) AS b FROM (SELECT hours AS a, hours AS b, SUM(salary) OVER () AS c FROM staff) t GROUP BY t.a HAVING b > 91827100
WITH w AS (SELECT id, SUM(SUM(hours)) OVER (PARTITION BY id) AS c FROM staff WHERE salary > 5 GROUP BY id) SELECT c FROM w WHERE c > 2
SELECT SUM(salary) OVER (), IF(salary > 91827100, salary, 1) FROM staff
SELECT AVG(salary) * 2000, SUM(SUM(salary)) OVER (), AVG(salary) * RANK() OVER (ORDER BY hours) * 2000 FROM staff GROUP BY hours
values: SELECT id, -salary AS salary, RANK() OVER (ORDER BY salary) FROM staff
SELECT hours, SUM(salary) AS c, RANK() OVER (ORDER BY c) FROM staff GROUP BY hours

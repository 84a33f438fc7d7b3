-- Reports as people write them, in which the proxy's steps and the server's meet.
values: SELECT YEAR(hired) y, MONTH(hired) m, SUM(SUM(salary)) OVER (ORDER BY YEAR(hired), MONTH(hired)) FROM staff GROUP BY 1, 2 ORDER BY 1, 2 LIMIT 3
values: SELECT hours, SUM(salary), COUNT(*) OVER () FROM staff GROUP BY 1 ORDER BY 1 DESC LIMIT 1
values: SELECT YEAR(hired) k, SUM(salary) s FROM staff GROUP BY k HAVING k > 2019 ORDER BY k, s
values: SELECT YEAR(hired) k, SUM(SUM(salary)) OVER (ORDER BY YEAR(hired)) FROM staff GROUP BY k HAVING k > 2019 ORDER BY k
values: SELECT * FROM (SELECT hours, SUM(salary) s, RANK() OVER (ORDER BY hours DESC) r FROM staff GROUP BY hours HAVING hours > 20) t ORDER BY r
values: SELECT * FROM (SELECT hours, SUM(salary) s, RANK() OVER (ORDER BY hours DESC) r FROM staff GROUP BY hours) t ORDER BY r
values: SELECT COUNT(*) OVER () n, name, salary FROM staff WHERE salary > 91827100 ORDER BY 2 DESC LIMIT 3
values: SELECT RANK() OVER (ORDER BY COUNT(*) DESC), hours, SUM(salary) FROM staff GROUP BY 2 HAVING SUM(salary) > 91827100 ORDER BY 2
values: SELECT CASE WHEN salary > IF(hours = 40, 91827101, 91827002) THEN 'hi' ELSE 'lo' END b, COUNT(*) FROM staff GROUP BY b
values: SELECT salary > id + 91827100 AS b, COUNT(*) FROM staff GROUP BY b
values: SELECT salary > COALESCE(hours, 91827100) AS b, COUNT(*) FROM staff GROUP BY b
values: (SELECT id, salary FROM staff ORDER BY salary DESC, id) LIMIT 2
values: (SELECT id, salary FROM staff ORDER BY id DESC) LIMIT 2 OFFSET 1
mariadb: values: (SELECT id AS k, salary FROM staff ORDER BY salary DESC, k LIMIT 5 OFFSET 1) LIMIT 2 OFFSET 4
values: SELECT id FROM staff WHERE salary = ((SELECT salary FROM staff ORDER BY salary DESC) LIMIT 1)
values: SELECT * FROM ((SELECT DISTINCT hours, bonus FROM staff ORDER BY 1 DESC, 2) LIMIT 3) t
refused: SELECT name, (SELECT SUM(salary) FROM staff) FROM by_pay LIMIT 1
mysql: refused: WITH s AS (SELECT id, salary FROM staff ORDER BY RAND() LIMIT 3) SELECT COUNT(*) FROM s a JOIN s b USING (id)
mysql: refused: WITH s AS (SELECT d FROM digit ORDER BY RAND() LIMIT 3) SELECT SUM(salary), (SELECT SUM(bonus) FROM staff JOIN s ON d = id) FROM staff JOIN s ON d = id
WITH s AS (SELECT id, salary FROM staff ORDER BY RAND() LIMIT 9) SELECT MAX(s.salary) FROM s
refused: SELECT id, RAND(1) r FROM staff WHERE salary > 0 ORDER BY r, salary
refused: SELECT hours, SUM(salary) FROM staff WHERE RAND() < 0.5 GROUP BY hours WITH ROLLUP
values: SELECT DATE_FORMAT(hired, '%m') m, DATE_FORMAT(hired, '%M') n, SUM(salary) FROM staff GROUP BY m, n WITH ROLLUP
values: SELECT s.id, RANK() OVER (PARTITION BY e.id ORDER BY s.salary) FROM staff s JOIN seat e ON e.id = s.id ORDER BY id
values: SELECT s.hours AS id, salary * s.id FROM staff s WHERE id < 3 ORDER BY id
values: SELECT name, COUNT(*), MAX(price) FROM staff s JOIN item ON seller = s.id WHERE s.id = 2
values: SELECT s.id, COUNT(*), (SELECT MAX(price) FROM item WHERE seller = s.id) FROM staff s WHERE id = 99
mariadb: values: SELECT s.id, COUNT(*), (SELECT COUNT(*) FROM item WHERE price > 0 AND NOT seller <=> s.id) FROM staff s WHERE salary < 0
values: SELECT SUM((SELECT MAX(price) FROM item WHERE seller = s.id)) FROM staff s JOIN dept ON code = dept WHERE hours > 20
refused: SELECT dept, (SELECT name FROM staff t WHERE t.salary = MAX(s.salary) AND hours > 0 LIMIT 1) FROM staff s GROUP BY dept
mysql: values: SELECT DATE_FORMAT(hired, '%d/%m/%Y') AS hired, SUM(salary) OVER (ORDER BY hired) FROM staff
values: SELECT MAX(hired) + INTERVAL 30 DAY, TIMESTAMPDIFF(MONTH, MIN(hired), '2024-01-01'), DATE_SUB(MIN(hired), INTERVAL 1 YEAR), EXTRACT(YEAR FROM MAX(hired)), LAST_DAY(MIN(hired)) FROM staff WHERE salary > 91827100
values: SELECT id FROM staff WHERE hired >= (SELECT MAX(hired) FROM staff WHERE salary > 91827100) - INTERVAL 600 DAY
values: SELECT hours, DATEDIFF(MAX(hired), MIN(hired)), MAX(salary) FROM staff GROUP BY hours
values: SELECT hours, DATEDIFF(MAX(hired), MIN(hired)), SUM(salary) FROM staff GROUP BY hours
values: SELECT id, DATEDIFF(hired, (SELECT MIN(hired) FROM staff WHERE salary > 91827150)) FROM staff
values: SELECT hours, MAX(CASE WHEN salary > 91827150 THEN 'Y' ELSE 'n' END), MIN(IF(salary > 91827100, hired, NULL)) FROM staff GROUP BY hours
values: SELECT hours, MAX(CASE WHEN r = 1 THEN name END), MAX(CASE WHEN r = 2 THEN name END) FROM (SELECT hours, name, ROW_NUMBER() OVER (PARTITION BY hours ORDER BY salary DESC, id) r FROM staff) t GROUP BY hours
values: SELECT MIN(IF(salary > 91827100, name, NULL)), MAX(IF(salary > 91827100, ratio, NULL)) FROM staff JOIN dept ON code = dept
values: SELECT IF(salary > 91827150, 'High', IF(salary > 91827060, 'Mid', 'Low')) band, COUNT(*) FROM staff GROUP BY band ORDER BY FIELD(band, 'low', 'mid')
values: SELECT IF(salary > 91827150, 'High', IF(salary > 91827060, 'Mid', 'Low')) band, COUNT(*) FROM staff GROUP BY band ORDER BY CASE band WHEN 'Low' THEN 1 WHEN 'Mid' THEN 2 ELSE 3 END
mysql: SET sql_mode = 'PAD_CHAR_TO_FULL_LENGTH'
mysql: values: SELECT grade, SUM(salary) FROM staff GROUP BY grade WITH ROLLUP
mysql: SET sql_mode = DEFAULT
refused: SELECT YEAR(hired) y, (SELECT SUM(salary) FROM staff WHERE YEAR(hired) <= y) FROM staff GROUP BY y
values: SELECT (SELECT IF(SUM(salary) < 91827100, SUM(salary), 1) FROM staff t WHERE t.id = s.id) FROM staff s
values: SELECT * FROM (SELECT IF(EXISTS (SELECT 1 FROM item WHERE price > 91827990 AND seller = id), salary, 5) AS a FROM staff) t
values: SELECT SUM(a) * 3 FROM (SELECT (SELECT MAX(price) FROM item WHERE seller = id) / 3 AS a FROM staff) t
values: SELECT hours, MIN(salary / 7) * 1000000, MAX(bonus / 7) * 1000000 FROM staff GROUP BY hours
values: SELECT MIN(salary / 7) * 1000000 FROM staff
refused: SELECT a, b, COUNT(*) FROM (SELECT salary AS a, salary AS b FROM staff) t GROUP BY a, b WITH ROLLUP
values: SELECT s.id, t.id, SUM(s.salary) FROM staff s JOIN seat t ON t.id > s.id GROUP BY s.id, t.id WITH ROLLUP
values: SELECT COUNT(DISTINCT CASE WHEN price > 91827300 THEN tag END) FROM item
values: SELECT COUNT(DISTINCT IF(salary > 91827060, hired, NULL)), COUNT(DISTINCT IF(salary > 91827060, dept, NULL), hours) FROM staff
values: SELECT COUNT(DISTINCT n) FROM (SELECT CASE WHEN price > 91827300 THEN tag END n FROM item) t
values: SELECT COUNT(*) FROM (SELECT DISTINCT CASE WHEN price > 91827300 THEN tag END FROM item) t
values: SELECT COUNT(*) FROM item GROUP BY IF(price > 91827300, tag, NULL)
refused: SELECT COUNT(DISTINCT IF(price > 91827300, tag, 'x')) FROM item
refused: SELECT COUNT(DISTINCT CONCAT(tag, price)) FROM item
refused: SELECT COUNT(DISTINCT n) FROM (SELECT LAG(tag) OVER (ORDER BY price, bill, line) n FROM item) t
values: SELECT code, MAX(t.k), SUM(s) FROM dept LEFT JOIN (SELECT 'x' k, dept, salary s FROM staff UNION ALL SELECT 'x', dept, bonus FROM staff) t ON dept = code GROUP BY code
values: SELECT code, MAX(t.k), SUM(s) FROM dept LEFT JOIN (SELECT 'x' k, dept, SUM(salary) s FROM staff GROUP BY dept WITH ROLLUP) t ON dept = code GROUP BY code
server sums: values: SELECT IFNULL(hours, 0) AS hours, SUM(salary), RANK() OVER (ORDER BY SUM(salary)) FROM staff GROUP BY hours
values: SELECT hours AS id, id AS h, salary FROM staff ORDER BY h, salary
SELECT 1 FROM staff s WHERE EXISTS (SELECT 1 FROM by_pay p WHERE p.name = s.name LIMIT 1)
values: WITH c AS (SELECT code FROM dept) (SELECT salary FROM staff JOIN c ON code = dept ORDER BY id) LIMIT 2
values: SELECT hours, SUM(salary) FROM staff WHERE name <> 'a:=b' GROUP BY hours WITH ROLLUP
values: SELECT INTERVAL 1 MONTH + MIN(hired), MAX(salary) FROM staff
mysql: values: SELECT name, ANY_VALUE(salary), SUM(bonus) FROM staff WHERE id = 2 GROUP BY name
mysql: values: SELECT hours, ANY_VALUE(salary) + 1, MAX(bonus) FROM staff WHERE hours < 39 GROUP BY hours
mariadb: values: SELECT id FROM staff s WHERE id < 0 HAVING COUNT(*) = 0 AND (SELECT COUNT(salary + 1) FROM staff t WHERE t.salary > 0 AND t.id <=> s.id) >= 0
values: SELECT id FROM staff ORDER BY IF(salary > 91827100, name, NULL) DESC, id
server sums: values: SELECT hours FROM staff GROUP BY hours ORDER BY IF(SUM(salary) > 91827100, MAX(name), NULL) DESC, hours

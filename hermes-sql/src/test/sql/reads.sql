-- Rows
SELECT * FROM staff
SELECT s.*, d.title FROM staff s LEFT JOIN dept d ON d.code = s.dept ORDER BY s.id
SELECT * FROM dept d LEFT JOIN staff s ON d.code = s.dept
SELECT * FROM staff s RIGHT JOIN dept d ON d.code = s.dept
SELECT * FROM odd
SELECT * FROM staff JOIN (SELECT id, room FROM seat) r USING (id)
SELECT * FROM staff NATURAL RIGHT JOIN (SELECT id, room FROM seat) r
SELECT id, SALARY, firm.staff.bonus, `salary` AS `a b`, total FROM firm.staff WHERE id = 2
SELECT name FROM staff WHERE id = 3
SELECT salary FROM staff WHERE id = 99
SELECT seat.salary, staff.salary FROM seat JOIN staff USING (id)
SELECT name FROM staff WHERE id IN (SELECT id FROM seat WHERE salary > 10)
SELECT hint, salary FROM dept JOIN staff ON dept = code
SELECT title FROM dept WHERE EXISTS (SELECT * FROM staff WHERE dept = code)
SELECT title FROM dept WHERE NOT EXISTS (SELECT salary FROM staff WHERE dept = code AND bonus IS NOT NULL)
SELECT id, bonus IS NULL, ISNULL(bonus) FROM staff WHERE bonus IS NULL
SELECT id FROM staff WHERE bonus IS NOT NULL UNION SELECT id FROM seat ORDER BY 1

-- Arithmetic
SELECT id, salary + bonus, salary * 1.03, salary / 12, -salary, salary DIV 7, bonus % 7, salary - hours FROM staff
SELECT id, salary / 3 * 3, salary * (hours / 7), ROUND(salary / 7, 1), FLOOR(salary), ABS(bonus) FROM staff
SELECT id, salary / hours FROM staff
SELECT id, COALESCE(bonus, 0), IFNULL(bonus, salary), IF(dept = 'ENG', salary, 0), NULLIF(salary, 91827100.5) FROM staff
SELECT id, CASE dept WHEN 'Eng' THEN salary WHEN 'ops' THEN bonus END AS x FROM staff
SELECT id, CASE WHEN salary > 91827150 THEN 'high' ELSE 'lów' END AS band FROM staff
SELECT id, CAST(salary AS SIGNED), CAST(bonus AS DECIMAL(12,3)), GREATEST(salary, 91827100), salary * 1e0 FROM staff
SELECT id, salary * ratio, salary * share, salary * rate(2024) FROM staff JOIN dept ON code = dept
SELECT huge - 91827500 FROM odd
SELECT salary + staff.hours , CASE WHEN bonus THEN 1 END  , hours + salary	FROM staff
SELECT price * price * price FROM item

-- Conditions
SELECT id FROM staff WHERE salary > 91827100.5
SELECT id FROM staff WHERE salary = '91827100.50'
SELECT id FROM staff WHERE salary BETWEEN 91827050 AND 91827200.25 AND dept <> 'hr'
SELECT id FROM staff WHERE bonus IN (91827010, 91827030, NULL) OR dept = 'hr'
SELECT id FROM staff WHERE NOT (bonus NOT IN (91827010, 91827030) AND hired > '2020-01-01')
SELECT id FROM staff WHERE (dept = 'eng' AND salary > 91827150) OR (dept = 'ops' AND bonus < 0)
SELECT id FROM staff WHERE salary > hours + 91827070
SELECT id FROM staff WHERE salary - bonus > 90 AND total > 0
SELECT id FROM staff WHERE 91827100 IS NULL OR salary > 91827100
SELECT id FROM staff WHERE bonus <=> NULL XOR name LIKE 'b%'
SELECT id FROM staff WHERE bonus
SELECT id /* 91827100 */ FROM staff WHERE salary > 91827100--1
SELECT id FROM staff WHERE TRUE /*!50000 AND salary > 91827100 */
SELECT a.id, b.id FROM staff a JOIN staff b ON a.salary = b.salary AND a.id < b.id
SELECT id FROM staff WHERE salary > (SELECT MAX(budget) FROM dept)

SELECT id FROM staff WHERE salary > (SELECT ROUND(AVG(budget), 2) FROM dept)
SELECT id, CASE 91827100.50 WHEN salary THEN 1 WHEN hours THEN 2 END AS c FROM staff
SELECT id AS k, (SELECT COUNT(*) FROM staff s WHERE s.id < k) AS n, _rowid FROM staff WHERE id > 1

SELECT id FROM staff WHERE 91827150 > 0 AND ('91827150' = '' OR salary > '91827150')
SELECT id, CASE id WHEN 1 THEN salary WHEN 2 THEN 91827001 WHEN 3 THEN bonus WHEN 4 THEN 0 WHEN 5 THEN 1 END AS c FROM staff
SELECT @@autocommit, COUNT(salary) FROM staff

-- Order and limits
SELECT id, salary FROM staff ORDER BY salary DESC, name
SELECT id FROM staff ORDER BY bonus, id DESC
SELECT id, salary FROM staff ORDER BY dept DESC, salary, id
SELECT id, salary FROM staff ORDER BY grade, 2 DESC, 1
SELECT name AS salary, salary AS name FROM staff ORDER BY salary
SELECT name AS n, salary * -1 AS s FROM staff ORDER BY s, n DESC LIMIT 2, 3
SELECT salary, id FROM staff ORDER BY 2 DESC LIMIT 2 OFFSET 1
SELECT bill, line, price FROM item WHERE price > 91827500 ORDER BY bill, line LIMIT 5 OFFSET 3
SELECT a.bill, a.line, d, price FROM item a, digit ORDER BY price DESC, bill, line, d LIMIT 7
SELECT salary FROM staff ORDER BY salary LIMIT 0
SELECT id, salary AS s FROM staff HAVING s > 91827100 AND id < 7
SELECT DISTINCT salary FROM staff
-- The server takes the types of these from its temporary table.
values: SELECT DISTINCT UPPER(dept) AS d, bonus IS NULL OR salary > 91827150 AS rich FROM staff
SELECT id, salary, ROW_NUMBER() OVER (ORDER BY name) AS n FROM staff ORDER BY salary, n
SELECT salary FROM staff WHERE id = 1 FOR UPDATE
SELECT id FROM staff WHERE salary > 91827100 LOCK IN SHARE MODE
mysql: SELECT s.salary FROM staff s WHERE id = 1 FOR UPDATE OF s NOWAIT

-- Mistakes
SELECT id FROM staff WHERE salry > 91827100
SELECT id FROM staff s JOIN dept d ON code = dept WHERE d.salary > 91827100
SELECT id FROM staff JOIN seat USING (id) WHERE salary > 91827100
SELECT id FROM staff WHERE salary > 91827100 AND
SELECT id FROM staff WHERE salary > 91827100 AND name = 'open
SELECT id FROM staff WHERE SUM(salary) > 91827100
SELECT id FROM staff, missing WHERE salary > 91827100
SELECT id FROM hermes.staff WHERE salary > 91827100
SELECT salary FROM staff ORDER BY 3
SELECT x.* FROM staff
SELECT nothing(id), salary FROM staff
SELECT CONCAT(name, ': ', FORMAT(salary, 2), ' ', 91827100), CAST(salary / 3 AS CHAR) FROM staff ORDER BY salary, name
SELECT CONCAT('$', FORMAT(SUM(salary), 0)), FORMAT(AVG(salary), 2), BIT_OR(hours) FROM staff WHERE salary > 91827100
SELECT salary / YEAR(hired), IF(salary > 91827100, FORMAT(salary, 1), 'less') FROM staff

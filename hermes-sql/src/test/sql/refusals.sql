refused: SELECT LPAD(salary, 20, 91827100) FROM staff
refused: SELECT id FROM staff WHERE salary LIKE '91827100%'
refused: SELECT id FROM staff WHERE salary > CONVERT('91827100' USING ascii)
refused: SELECT id FROM staff WHERE salary > rate(91827100)
refused: SELECT 91827100 AS k, salary FROM staff HAVING salary > k
refused: SELECT id FROM staff WHERE salary > ELT(grade, 91827100, 91827200, 91827300)
refused: SELECT id FROM staff WHERE salary > CONVERT(hours + 91827100, CHAR)
refused: SELECT @n := @n + 1, name FROM staff ORDER BY salary
mariadb: refused: SELECT MAX(notes) FROM staff WHERE salary > 91827010 AND id < 3
refused: SELECT salary * ANY_VALUE(hours / 7) FROM staff
refused: SELECT (SELECT SUM(s.hours)) FROM staff s WHERE salary > 91827150
refused: SELECT id FROM staff WHERE salary > 0 LIMIT 1 FOR UPDATE SKIP LOCKED
refused: SELECT GROUP_CONCAT(salary) FROM staff
refused: SELECT GROUP_CONCAT(name) FROM staff WHERE salary > 91827100
refused: SELECT salary * weight FROM staff
refused: SELECT id FROM staff WHERE salary > (SELECT MIN(ELT(grade, 91827100, 91827200)) FROM staff)
refused: SELECT salary FROM staff EXCEPT ALL SELECT 91827100
refused: SELECT title FROM dept WHERE EXISTS (SELECT 1 FROM staff WHERE dept = code AND salary > 91827100 UNION SELECT 1)
refused: SELECT id FROM staff WHERE (id, hours) = (SELECT id, hours FROM staff WHERE salary = 91827300)
refused: SELECT id FROM staff WHERE name > ALL (SELECT name FROM staff WHERE salary > 91827100)
refused: SELECT id FROM staff WHERE hired IN (SELECT name FROM staff WHERE salary > 91827100)
refused: SELECT id, (SELECT MAX(t.salary) FROM staff t WHERE t.id = s.n) FROM (SELECT id, FLOOR(RAND() * 7) AS n FROM staff) s
refused: WITH RECURSIVE n AS (SELECT 1 AS i, salary FROM staff UNION ALL SELECT i + 1, salary + 91827100 FROM n WHERE i < 2) SELECT * FROM n
refused: WITH RECURSIVE n AS (SELECT 1 AS i, salary FROM staff UNION ALL SELECT i + 1, salary FROM n WHERE salary > 91827100 AND i < 2) SELECT * FROM n
refused: WITH RECURSIVE n AS (SELECT 1 AS i, salary FROM staff UNION ALL SELECT i + 1, salary FROM n WHERE n.salary < (SELECT MAX(t.hours) + 91827100 FROM staff t WHERE t.id = n.i AND t.salary > 0) AND i < 2) SELECT * FROM n
refused: SELECT name, salary AS pay FROM staff ORDER BY (SELECT COUNT(*) FROM tree WHERE worth < pay - 91827100), name
mysql: refused: SELECT * FROM dept, LATERAL (SELECT MAX(salary) FROM staff WHERE dept = code) t
mysql: refused: SELECT SUM(salary) OVER (ORDER BY hired RANGE INTERVAL 1 YEAR PRECEDING) FROM staff
refused: SELECT name, SUM(salary) FROM staff GROUP BY dept WITH ROLLUP
mariadb: refused: SELECT * FROM (SELECT grade, SUM(salary) FROM staff GROUP BY grade, hours WITH ROLLUP) t ORDER BY grade
refused: SELECT id FROM staff ORDER BY IF(salary > 91827100, name, 'B')
refused: SELECT salary * third FROM staff JOIN thirds ON code = dept
refused: SELECT salary INTO @x FROM staff WHERE salary = 91827100
refused: SELECT @x := salary FROM staff
mysql: refused: SELECT /*+ SET_VAR(div_precision_increment = 8) */ salary / 3 FROM staff
refused: SET @x = (SELECT salary FROM staff WHERE salary = 91827100)
refused: DO (SELECT * FROM odd)
refused: HANDLER staff OPEN
mysql: refused: TABLE staff
mariadb: refused: ANALYZE UPDATE staff SET salary = 91827100
mariadb: refused: BEGIN NOT ATOMIC UPDATE staff SET salary = 91827100; END
SELECT * FROM staff

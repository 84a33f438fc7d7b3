refused: SELECT LPAD(salary, 20, 91827100) FROM staff
refused: SELECT id FROM staff WHERE salary LIKE '91827100%'
refused: SELECT id FROM staff WHERE (salary, id) = (91827100, 1)
refused: SELECT id FROM staff WHERE salary > CONVERT('91827100' USING ascii)
refused: SELECT id FROM staff WHERE salary > rate(91827100)
refused: SELECT id FROM staff WHERE salary > (SELECT 91827100)
refused: SELECT id FROM staff, (SELECT 91827100 AS least) t WHERE salary > least
refused: SELECT id FROM staff WHERE salary > (SELECT AVG(budget) FROM dept)
refused: SELECT id FROM staff WHERE salary > (SELECT AVG(salary) FROM staff)
refused: SELECT title FROM dept WHERE EXISTS (SELECT 1 FROM staff WHERE salary > 91827100)
refused: SELECT k FROM staff JOIN (SELECT 91827100 AS k UNION ALL SELECT 91827200) t ON salary > k
refused: SELECT id FROM (SELECT id, salary, IF(hours > 30, 91827100, 91827200) AS k FROM staff) t WHERE salary > k
refused: SELECT id FROM (SELECT id, salary, 91827100 AS k FROM staff ORDER BY salary LIMIT 3) t WHERE salary > k
refused: SELECT 91827100 AS k, salary FROM staff HAVING salary > k
refused: SELECT id FROM staff WHERE salary > ELT(grade, 91827100, 91827200, 91827300)
refused: SELECT id FROM staff WHERE salary > CONVERT(hours + 91827100, CHAR)
refused: SELECT dept FROM ranked r WHERE EXISTS (SELECT 1 FROM staff WHERE staff.dept = r.dept)
refused: SELECT @n := @n + 1, name FROM staff ORDER BY salary
refused: SELECT hours AS id, id AS h, salary FROM staff ORDER BY h, salary
refused: SELECT * FROM (SELECT id FROM staff WHERE salary > 91827100) a NATURAL JOIN (SELECT id FROM staff WHERE bonus > 0) b
mariadb: refused: SELECT MAX(notes) FROM staff WHERE salary > 91827010 AND id < 3
refused: SELECT salary * ANY_VALUE(hours / 7) FROM staff
refused: SELECT (SELECT SUM(s.hours)) FROM staff s WHERE salary > 91827150
refused: SELECT id FROM staff WHERE salary > 0 LIMIT 1 FOR UPDATE SKIP LOCKED
refused: SELECT salary FROM staff UNION SELECT 91827100
refused: SELECT SUM(salary) OVER () FROM staff
refused: SELECT ROW_NUMBER() OVER () FROM staff WHERE salary > 91827100
refused: SELECT dept, SUM(salary) FROM staff GROUP BY dept WITH ROLLUP
refused: SELECT GROUP_CONCAT(salary) FROM staff
refused: SELECT GROUP_CONCAT(name) FROM staff WHERE salary > 91827100
refused: SELECT salary * weight FROM staff
refused: SELECT id FROM staff ORDER BY IF(salary > 91827100, 'a', 'B')
refused: SELECT * FROM dept LEFT JOIN staff ON salary > 91827100
refused: SELECT * FROM staff JOIN seat USING (salary)
refused: SELECT * FROM staff NATURAL JOIN seat
refused: SELECT * FROM ranked JOIN dept ON code = dept
refused: SELECT salary INTO @x FROM staff WHERE salary = 91827100
refused: SELECT @x := salary FROM staff
mysql: refused: SELECT /*+ SET_VAR(div_precision_increment = 8) */ salary / 3 FROM staff
refused: SET @x = (SELECT salary FROM staff WHERE salary = 91827100)
refused: DO (SELECT * FROM odd)
refused: HANDLER staff OPEN
refused: PREPARE s FROM 'UPDATE staff SET salary = 91827100'
SET @text = 'SELECT * FROM staff'
refused: PREPARE s FROM @text
mysql: refused: TABLE staff
mariadb: refused: EXECUTE IMMEDIATE 'UPDATE staff SET salary = ?' USING 91827100
mariadb: refused: ANALYZE UPDATE staff SET salary = 91827100
mariadb: refused: BEGIN NOT ATOMIC UPDATE staff SET salary = 91827100; END
SELECT * FROM staff

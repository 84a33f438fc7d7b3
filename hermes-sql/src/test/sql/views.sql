SELECT * FROM pay
SELECT * FROM names
SELECT name FROM pay WHERE id = 2
SELECT firm.pay.name, monthly * 12 FROM firm.pay WHERE monthly > 91827100 / 12
SELECT COUNT(*) FROM pay
SELECT * FROM well_paid ORDER BY amount, who
SELECT COUNT(*), SUM(amount) FROM well_paid
SELECT title, p.* FROM dept LEFT JOIN pay p ON p.dept = code
SELECT title, amount FROM well_paid JOIN staff ON name = who JOIN dept ON code = dept
SELECT * FROM payroll
SELECT title, cost / heads FROM payroll WHERE cost > 91827002 AND title LIKE '%E%' ORDER BY title DESC
SELECT SUM(cost), MAX(heads) FROM payroll
server sums: SELECT code, cost, bonus FROM dept LEFT JOIN payroll USING (title)
server sums: SELECT code FROM dept LEFT JOIN payroll USING (title) WHERE bonus IS NULL
SELECT heads, top FROM ranked LIMIT 2
SELECT UPPER(dept), top FROM ranked WHERE heads > 1 ORDER BY dept
SELECT COUNT(*), AVG(top) FROM ranked

-- Derived tables and common table expressions
SELECT * FROM (SELECT id, salary * 2 AS twice FROM staff WHERE salary > 91827100) t WHERE id > 1
SELECT code, t.b FROM dept LEFT JOIN (SELECT dept, COALESCE(bonus, 1) AS b FROM staff) t ON t.dept = code
SELECT COUNT(*) FROM (SELECT DISTINCT salary FROM staff) t
SELECT SUM(salary) FROM (SELECT salary FROM staff ORDER BY salary DESC LIMIT 3) t
SELECT SUM(salary) FROM (SELECT salary FROM staff ORDER BY id DESC LIMIT 3) t
SELECT hours, COUNT(*) FROM (SELECT hours, salary FROM staff ORDER BY salary DESC LIMIT 5) t GROUP BY hours
WITH d AS (SELECT code FROM dept WHERE budget > 10), s (who, pay) AS (SELECT dept, salary FROM staff) SELECT SUM(pay) FROM s JOIN d ON code = who
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT i, salary FROM n JOIN staff ON id = i
WITH staff AS (SELECT 1 AS salary) SELECT salary FROM staff
SELECT * FROM (SELECT salary, salary FROM staff) t
WITH dept AS (SELECT code FROM dept WHERE budget > 50), x AS (SELECT MAX(salary) m, COUNT(*) n FROM staff JOIN dept ON code = staff.dept) SELECT * FROM x
WITH d AS (SELECT code FROM dept), x AS (SELECT code, SUM(salary) m FROM staff JOIN d ON code = dept GROUP BY code) SELECT m FROM x
WITH dept AS (SELECT 'eng' AS code, 'other' AS title) SELECT * FROM payroll
values: SELECT y, m FROM (SELECT YEAR(hired) + 0 y, MAX(salary) m FROM staff GROUP BY y) t WHERE y > 2019 ORDER BY y

SELECT x * 7 FROM (SELECT salary / 7 x FROM staff ORDER BY salary) t
SELECT x * 7 FROM (SELECT salary / 7 x, ROW_NUMBER() OVER (ORDER BY id) r FROM staff) t
WITH top AS (SELECT id FROM staff ORDER BY salary DESC LIMIT 3), s AS (SELECT id FROM seat) SELECT * FROM top WHERE 1 IN (SELECT id FROM s)

-- A view's order holds where the server would keep it
SELECT SUM(salary) FROM (SELECT * FROM by_pay LIMIT 2) t
SELECT name FROM by_name LIMIT 2

-- Views of every kind of query
SELECT * FROM above_mean
SELECT * FROM everyone
SELECT * FROM standing
values: SELECT * FROM by_hours
SELECT * FROM dept_top
values: SELECT * FROM everyone JOIN above_mean USING (name) JOIN standing ON r = 1 LEFT JOIN by_hours ON by_hours.s > standing.s AND hours = 40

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
CREATE VIEW v1 AS SELECT name FROM staff s WHERE salary > (SELECT AVG(salary) FROM staff WHERE dept = s.dept) AND id NOT IN (SELECT seller FROM item WHERE price > salary * 2) AND NOT EXISTS (SELECT 1 FROM tree WHERE worth > salary) AND salary >= ALL (SELECT worth FROM tree)
CREATE VIEW v2 AS SELECT name, salary FROM staff UNION ALL SELECT code, worth FROM tree UNION SELECT 'x', NULL
CREATE VIEW v3 AS SELECT id, RANK() OVER w AS r, SUM(salary) OVER (PARTITION BY dept ORDER BY id DESC ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) AS s, COUNT(*) OVER (ORDER BY salary) AS n FROM staff WINDOW w AS (ORDER BY salary DESC)
CREATE VIEW v4 AS SELECT hours, SUM(salary) AS s FROM staff GROUP BY hours WITH ROLLUP
CREATE VIEW v5 AS SELECT title, top FROM dept LEFT JOIN ranked ON dept = code
SELECT * FROM v1
SELECT * FROM v2
SELECT * FROM v3
values: SELECT * FROM v4
SELECT * FROM v5
values: SELECT * FROM v2 JOIN v1 USING (name) JOIN v3 ON r = 1 LEFT JOIN v4 ON v4.s > v3.s AND hours = 40
DROP VIEW v1, v2, v3, v4, v5

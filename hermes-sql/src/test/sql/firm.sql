-- The tables of the twins. The amounts of staff and item are marked.
CREATE TABLE dept (code CHAR(3) PRIMARY KEY, title VARCHAR(40) NOT NULL, budget INT, share DECIMAL(5,2), ratio DOUBLE,
  hint INT INVISIBLE);
CREATE TABLE staff (
  id INT AUTO_INCREMENT PRIMARY KEY,
  name VARCHAR(255) NOT NULL,
  dept CHAR(3),
  salary DECIMAL(12,2) NOT NULL COMMENT 'a year''s',
  bonus INT DEFAULT NULL,
  grade ENUM('low', 'mid', 'high') DEFAULT 'low',
  hours INT NOT NULL DEFAULT 40,
  hired DATE,
  weight FLOAT,
  notes TEXT,
  total DECIMAL(13,2) GENERATED ALWAYS AS (salary + IFNULL(bonus, 0)) VIRTUAL,
  changed TIMESTAMP NOT NULL DEFAULT '2020-01-01 00:00:00' ON UPDATE CURRENT_TIMESTAMP,
  UNIQUE KEY name (name),
  CONSTRAINT works_in FOREIGN KEY (dept) REFERENCES dept (code),
  CONSTRAINT paid CHECK (salary >= 0));
CREATE TABLE item (
  bill INT NOT NULL, line SMALLINT NOT NULL, seller INT, price BIGINT NOT NULL DEFAULT 7, quantity INT,
  discount DECIMAL(4,2), tag VARCHAR(20), PRIMARY KEY (bill, line));
CREATE TABLE odd (code VARCHAR(10) CHARACTER SET latin1, at DATETIME(3), raw VARBINARY(4), amount TINYINT,
  huge BIGINT UNSIGNED, stamp TIMESTAMP(2) NOT NULL DEFAULT '2021-10-31 01:30:00.25' INVISIBLE,
  PRIMARY KEY (code, at, raw, stamp));
CREATE TABLE tree (code CHAR(4) PRIMARY KEY, parent CHAR(4), worth INT,
  FOREIGN KEY (parent) REFERENCES tree (code) ON DELETE CASCADE);
CREATE TABLE seat (id INT PRIMARY KEY, salary INT, room CHAR(2));
CREATE TABLE digit (d INT PRIMARY KEY);

INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
INSERT INTO dept VALUES ('eng', 'Engineering', 100, 0.50, 0.5), ('ops', 'operations', 30, 0.25, 1.25),
  ('hr', 'People', NULL, NULL, NULL), ('law', 'Legal', 5, 0.10, 2);
INSERT INTO staff (name, dept, salary, bonus, grade, hours, hired, weight, notes) VALUES
  ('a', 'eng', 91827100.50, 91827010, 'high', 40, '2019-03-01', 1.2345678, CONCAT(REPEAT('x', 2000), 'a')),
  ('B', 'eng', 91827200.25, NULL, 'mid', 32, '2020-07-15', 2, CONCAT(REPEAT('x', 2000), 'b')),
  ('c', 'ops', 91827100.50, 91827030, 'low', 40, '2020-01-01', NULL, CONCAT(REPEAT('x', 2000), 'A')),
  ('D', 'ops', 91827050.01, -91827005, 'high', 20, NULL, 0.1, CONCAT(REPEAT('x', 2000), 'b')),
  ('é', NULL, 91827999.99, NULL, NULL, 0, '2021-12-31', 3, NULL),
  ('f', 'hr', 91827001.00, NULL, 'mid', 38, '2021-01-01', 4, 'short'),
  ('g', 'ENG', 91827300.00, 91827020, 'low', 40, '2019-03-01', 5, CONCAT(REPEAT('x', 2000), 'a'));
INSERT INTO item SELECT n DIV 4, n MOD 4, 1 + n MOD 8, 91827000 + n * 37 MOD 1000, NULLIF(n MOD 11 - 2, 5), n MOD 7 / 100,
  ELT(1 + n MOD 6, 'red', 'Red', 'réd', 'blue', NULL, 'Green')
  FROM (SELECT a.d + 10 * b.d + 100 * c.d AS n FROM digit a, digit b, digit c WHERE c.d < 7) numbers;
INSERT INTO odd VALUES ('é''\\', '2020-01-01 00:00:00.123', X'00FF27', -128, 18446744073709551615), ('', '2020-01-01', '', 127, 0),
  ('x', '1999-12-31', X'5C', NULL, NULL);
INSERT INTO tree VALUES ('a', NULL, 91827001), ('b', 'a', 91827002), ('c', NULL, 91827000);
INSERT INTO seat VALUES (1, 10, 'a'), (2, 20, 'a'), (9, 90, 'b');

CREATE VIEW pay AS SELECT id, name, dept, salary, salary / 12 AS monthly FROM staff;
CREATE VIEW well_paid (who, amount) AS SELECT name, salary FROM pay WHERE salary > 100 * id + id;
CREATE VIEW payroll AS SELECT d.title, COUNT(*) AS heads, SUM(s.salary) AS cost, AVG(s.bonus) AS bonus
  FROM staff s JOIN dept d ON d.code = s.dept GROUP BY d.title;
CREATE VIEW ranked AS SELECT dept, COUNT(*) AS heads, MAX(salary) AS top FROM staff GROUP BY dept ORDER BY top DESC;
CREATE VIEW by_pay AS SELECT name, salary FROM staff ORDER BY salary DESC;
CREATE VIEW by_name AS SELECT name FROM staff WHERE bonus IS NOT NULL ORDER BY name DESC;
CREATE VIEW names AS SELECT id, name FROM staff;
CREATE FUNCTION rate(y INT) RETURNS INT DETERMINISTIC RETURN 5;
CREATE VIEW rates AS SELECT code, rate(2024) AS r FROM dept;
CREATE VIEW thirds AS SELECT code, budget / 3 AS third FROM dept;
CREATE VIEW above_mean AS SELECT name FROM staff s WHERE salary > (SELECT AVG(salary) FROM staff WHERE dept = s.dept)
  AND id NOT IN (SELECT t.id FROM staff t WHERE t.bonus > s.salary * 2)
  AND NOT EXISTS (SELECT 1 FROM staff t WHERE t.bonus > s.salary) AND salary >= ALL (SELECT bonus FROM staff WHERE id = 1);
CREATE VIEW everyone AS SELECT name, salary FROM staff UNION ALL SELECT dept, bonus FROM staff UNION SELECT 'x', NULL;
CREATE VIEW standing AS SELECT id, RANK() OVER w AS r,
  SUM(salary) OVER (PARTITION BY dept ORDER BY id DESC ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) AS s, COUNT(*) OVER (ORDER BY salary) AS n
  FROM staff WINDOW w AS (ORDER BY salary DESC);
CREATE VIEW by_hours AS SELECT hours, SUM(salary) AS s FROM staff GROUP BY hours WITH ROLLUP;
CREATE VIEW dept_top AS SELECT title, top FROM dept LEFT JOIN ranked ON dept = code;

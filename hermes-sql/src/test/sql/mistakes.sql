SET timestamp = 1700000000
-- A mistyped column fails in the server's words, and the server does not hear the amount beside it
words: SELECT name FROM staff JOIN dept ON code = dept WHERE salry > 91827100
words: SELECT name FROM staff, dept WHERE code = dept AND salry BETWEEN '91827100' AND 91827200 AND hired > DATE '2020-01-01'
words: SELECT title FROM dept WHERE EXISTS (SELECT 1 FROM staff WHERE salry = 91827100)
words: SELECT id INTO @x FROM staff WHERE salry > 91827100
words: UPDATE staff JOIN dept ON code = dept SET salry = 91827100
words: DELETE staff FROM staff JOIN dept ON code = dept WHERE salry = 91827100
words: UPDATE staff SET salry = 91827100
words: UPDATE staff SET salary = salry + 91827100
words: UPDATE staff SET salary = 91827100 ORDER BY salry
words: DELETE FROM staff WHERE salry = 91827100
words: INSERT INTO staff (name, salry) VALUES ('x', 91827100)
words: INSERT INTO staff (name, salary) VALUES ('x', salry + 91827100)
words: INSERT INTO staff SET name = 'x', salry = 91827100
words: INSERT INTO staff SET name = 'x', salary = salry + 91827100
words: REPLACE INTO staff (name, salry) VALUES ('x', 91827100)
words: INSERT INTO staff (name, salary) VALUES ('x', 1) ON DUPLICATE KEY UPDATE salry = 91827100
words: INSERT INTO staff (name, salary) VALUES ('x', 1) ON DUPLICATE KEY UPDATE hours = salry + 91827100
mariadb: words: INSERT INTO staff (name, salary) VALUES ('x', 91827100) RETURNING salry
mariadb: words: DELETE FROM staff WHERE id = 0 RETURNING salry + 91827100
words: SET @n = (SELECT COUNT(*) FROM staff WHERE salry > 91827100)
words: CREATE TABLE z AS SELECT id FROM staff WHERE salry > 91827100
refused: SHOW TABLES WHERE EXISTS (SELECT 1 FROM staff WHERE salary > 91827100)

-- The same without a mistake
SELECT name, title FROM staff JOIN dept ON code = dept WHERE budget > 50 AND hint IS NULL ORDER BY 2, 1
SELECT `25`, `budget + 7` FROM staff, (SELECT 25, budget + 7 FROM dept) t WHERE id = 2
SELECT budget INTO @x FROM staff JOIN dept ON code = dept WHERE id = 3
SELECT @x
PREPARE s FROM 'SELECT name FROM staff JOIN dept ON code = dept WHERE budget > 50'
EXECUTE s

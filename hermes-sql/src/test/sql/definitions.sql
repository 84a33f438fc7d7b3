SHOW COLUMNS FROM staff
SHOW FULL FIELDS IN staff IN firm
SHOW COLUMNS FROM firm.item LIKE 'pr%'
SHOW COLUMNS FROM staff WHERE Field = 'salary' OR `Null` = 'YES'
DESCRIBE item
DESC staff bonus
SHOW CREATE TABLE item
SHOW CREATE TABLE odd
SHOW CREATE TABLE staff
SHOW COLUMNS FROM dept
SELECT * FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME IN ('staff', 'item', 'dept') ORDER BY TABLE_NAME, ORDINAL_POSITION
SELECT column_name, data_type FROM information_schema.columns c WHERE c.table_schema = 'firm' AND c.column_name = 'salary' AND table_name LIKE 's%' ORDER BY table_name
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'firm' AND table_name = 'pay' ORDER BY ordinal_position
SELECT COUNT(*) FROM information_schema.columns WHERE table_schema = 'firm' AND table_name = 'staff'
SELECT COUNT(*) FROM information_schema.columns, (SELECT 1) item WHERE table_schema = 'firm' AND column_name = 'price'
refused: SELECT COUNT(*) FROM information_schema.columns, item WHERE price > 91827100
CREATE TABLE IF NOT EXISTS item (price INT)
CREATE TABLE review (id INT PRIMARY KEY, staff INT, salary INT, FOREIGN KEY (staff) REFERENCES staff (id))
INSERT INTO review VALUES (1, 1, 5)
SELECT staff, salary FROM review
ALTER TABLE review ADD pay INT, ADD INDEX by_staff (staff, salary)
SELECT pay INTO @x FROM review WHERE staff = 1
DROP TABLE review

-- Refusals
refused: ALTER TABLE item DROP PRIMARY KEY
refused: CREATE TABLE copy SELECT * FROM staff
refused: CREATE TABLE copy LIKE staff
refused: CREATE TEMPORARY TABLE staff (id INT)
refused: CREATE PROCEDURE raise() BEGIN DO 1; UPDATE staff SET salary = 91827100; END
refused: CREATE TRIGGER floor BEFORE INSERT ON staff FOR EACH ROW SET NEW.salary = 91827100
refused: ALTER TABLE staff DROP COLUMN hermes_salary
SELECT * FROM staff
SELECT column_name, column_type FROM information_schema.columns WHERE table_schema = 'firm' AND table_name = 'pay' ORDER BY ordinal_position
-- What a question about columns does on the side happens once.
SELECT numeric_scale, GET_LOCK(DATABASE(), 0) AS got FROM information_schema.columns WHERE table_schema = 'firm' AND table_name = 'item' AND column_name = 'price'
SELECT RELEASE_LOCK(DATABASE()) AS held, RELEASE_LOCK(DATABASE()) AS again

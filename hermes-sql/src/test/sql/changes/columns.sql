-- Plain columns
ALTER TABLE staff ADD COLUMN dept CHAR(3) DEFAULT 'eng' AFTER salary, ADD first INT FIRST
alter table staff add (hired date, grade int default 2), add index salary (name)
INSERT INTO staff VALUES (NULL, 4, 'd', 91827400, 'ops', 91827040, 1, NULL, 3)
ALTER TABLE staff DROP first, DROP COLUMN hired, RENAME COLUMN hours TO weekly, CHANGE id number INT AUTO_INCREMENT
ALTER TABLE staff MODIFY grade BIGINT NOT NULL AFTER bonus, ALTER COLUMN dept DROP DEFAULT
UPDATE staff SET salary = salary + 1 WHERE number = 1
SELECT * FROM staff
SHOW CREATE TABLE staff
DROP INDEX salary ON staff
ALTER TABLE staff ADD CONSTRAINT sits FOREIGN KEY (weekly) REFERENCES desk (id)
ALTER TABLE staff COMMENT 'people', AUTO_INCREMENT = 50, ENGINE = InnoDB

-- Mistakes
words: ALTER TABLE staff ADD COLUMN salary INT DEFAULT 91827100
words: ALTER TABLE staff RENAME COLUMN name TO bonus
words: ALTER TABLE staff RENAME COLUMN bonus TO name
words: ALTER TABLE staff DROP COLUMN salry
words: ALTER TABLE staff MODIFY salry INT DEFAULT 91827100
words: ALTER TABLE staff ALTER COLUMN salry SET DEFAULT 91827100
words: ALTER TABLE staff ADD x INT AFTER salry
words: ALTER TABLE staff MODIFY bonus INT NOT NULL DEFAULT NULL
words: ALTER TABLE staff ALTER bonus SET DEFAULT 91827100000
words: ALTER TABLE staff MODIFY bonus INT NOT NULL
words: ALTER TABLE staff RENAME COLUMN bonus TO a2345678901234567890123456789012345678901234567890123456789012345
ALTER TABLE staff MODIFY salary DECIMAL(70,2)
ALTER TABLE staff RENAME COLUMN salary TO pay, ADD x NOTHING
ALTER TABLE staff MODIFY bonus BIGINT DEFAULT 91827001, ADD UNIQUE (grade)
ALTER TABLE staff DROP COLUMN IF EXISTS nothing, ADD COLUMN IF NOT EXISTS salary INT DEFAULT 91827100
SHOW CREATE TABLE staff

-- Encrypted columns, as Django and Hibernate change them
ALTER TABLE `staff` ALTER COLUMN `bonus` SET DEFAULT 91827123
INSERT INTO staff (name, salary, dept, grade) VALUES ('e', 91827500, 'hr', 1)
SHOW COLUMNS FROM staff
SHOW COLUMNS FROM staff WHERE Field LIKE 'b%'
SELECT column_name, column_default FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = 'staff' ORDER BY ordinal_position
SELECT column_name, IF(column_default = 'NULL', 'none', column_default) FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = 'staff' AND column_default IS NOT NULL
refused: SELECT column_default + 1 FROM information_schema.columns WHERE table_schema = DATABASE() AND column_name = 'bonus'
refused: SELECT column_default INTO @x FROM information_schema.columns WHERE table_schema = DATABASE() AND column_name = 'bonus'
refused: SHOW COLUMNS FROM staff WHERE `Default` > 5
UPDATE `staff` SET `bonus` = 91827123 WHERE `bonus` IS NULL
ALTER TABLE `staff` MODIFY `bonus` integer NOT NULL
ALTER TABLE `staff` ALTER COLUMN `bonus` DROP DEFAULT
INSERT INTO staff (name, salary, dept, grade) VALUES ('f', 91827600, 'hr', 1)
ALTER TABLE `staff` RENAME COLUMN `salary` TO `pay`
SELECT salary FROM staff WHERE salary > 91827100
ALTER TABLE `staff` CHANGE `bonus` `extra` bigint NULL
alter table staff modify column pay decimal(38,2) not null default '91827100.555' comment 'it''s \\ new' first
SHOW CREATE TABLE staff
ALTER TABLE staff MODIFY pay NUMERIC(40, 4), MODIFY extra DEC(21,1) DEFAULT -91827001
SELECT * FROM staff
SELECT SUM(pay), AVG(extra), SUM(pay * weekly), MAX(pay) FROM staff
UPDATE staff SET pay = pay + 0.0001, extra = extra + 0.5 WHERE number < 3
UPDATE staff SET pay = pay WHERE number > 2
SELECT SUM(pay), AVG(extra), SUM(pay * weekly) FROM staff
SELECT number FROM staff WHERE pay = 91827050.01
ALTER TABLE staff RENAME COLUMN pay TO extra, RENAME COLUMN extra TO pay
ALTER TABLE staff ALTER pay SET DEFAULT NULL
mysql: ALTER TABLE staff ALTER pay SET INVISIBLE
SELECT * FROM staff
SHOW CREATE TABLE staff
refused: ALTER TABLE staff DROP COLUMN pay, ADD pay INT
ALTER TABLE staff DROP COLUMN pay
ALTER TABLE staff ADD pay INT DEFAULT 5
SELECT * FROM staff WHERE pay = 5
ALTER TABLE staff DROP extra
SELECT * FROM staff
SHOW CREATE TABLE staff

-- Checks and generated columns
SHOW CREATE TABLE loan
SELECT constraint_name, constraint_type FROM information_schema.table_constraints AS c WHERE c.table_schema = DATABASE() AND c.table_name = 'loan' ORDER BY 1
mariadb: SELECT c.constraint_name, c.check_clause, level FROM information_schema.check_constraints AS c WHERE c.constraint_schema = DATABASE() AND c.table_name = 'loan' ORDER BY 1
mysql: SELECT cc.constraint_name, cc.check_clause FROM information_schema.check_constraints AS cc, information_schema.table_constraints AS tc WHERE cc.constraint_schema = DATABASE() AND tc.table_schema = cc.constraint_schema AND cc.constraint_name = tc.constraint_name AND tc.constraint_type = 'CHECK' AND tc.table_name = 'loan' ORDER BY 1
ALTER TABLE loan ADD COLUMN days integer UNSIGNED DEFAULT 1 NOT NULL CHECK (days >= 0) AFTER open, ADD CHECK (note <> '')
words: ALTER TABLE loan ADD CONSTRAINT within CHECK (days > 0)
ALTER TABLE loan DROP COLUMN paid
ALTER TABLE loan DROP COLUMN staff
ALTER TABLE loan RENAME COLUMN staff TO who
ALTER TABLE loan RENAME COLUMN paid TO repaid
ALTER TABLE loan RENAME COLUMN owed TO lent
SHOW CREATE TABLE loan
INSERT INTO loan VALUES ('z', 3, 91827001, 91827002, DEFAULT, 1, 'n')
ALTER TABLE loan DROP CONSTRAINT within
INSERT INTO loan VALUES ('z', 3, 91827001, 91827002, DEFAULT, 1, 'n')
mysql: ALTER TABLE loan DROP CHECK loan_chk_1, RENAME COLUMN open TO rest
mariadb: ALTER TABLE loan DROP CONSTRAINT IF EXISTS lent, RENAME COLUMN open TO rest
mariadb: ALTER TABLE loan MODIFY lent bigint NOT NULL
SELECT * FROM loan
SHOW CREATE TABLE loan
ALTER TABLE loan DROP rest
ALTER TABLE loan DROP INDEX code, ADD id INT NOT NULL AUTO_INCREMENT PRIMARY KEY FIRST
mysql: ALTER TABLE loan DROP code, MODIFY owed BIGINT(12) UNSIGNED
mariadb: ALTER TABLE loan DROP code, MODIFY lent BIGINT(12)
ALTER TABLE loan ADD UNIQUE second (days, id), MODIFY id INT NOT NULL
DROP INDEX `PRIMARY` ON loan
refused: DROP INDEX second ON loan
refused: ALTER TABLE loan MODIFY days INT NULL
mariadb: refused: SET STATEMENT sql_mode = '' FOR ALTER TABLE loan MODIFY repaid INT NOT NULL
DELETE FROM loan WHERE id = 1
SELECT * FROM loan
SHOW CREATE TABLE loan

-- A table without a key
ALTER TABLE tip ADD place CHAR(2), CHANGE amount given BIGINT
REPLACE INTO tip VALUES (NULL, 91827003, 'a')
SELECT * FROM tip
refused: ALTER TABLE tip RENAME COLUMN given TO got, ADD INDEX (got)
ALTER TABLE tip MODIFY given SMALLINT
ALTER TABLE tip MODIFY given DECIMAL(10,2) UNSIGNED
ALTER TABLE tip MODIFY given DECIMAL(9,2)
refused: ALTER TABLE tip MODIFY given DECIMAL(20,1)
REPLACE INTO tip VALUES (NULL, -91827003, 'a')
ALTER TABLE tip ADD CONSTRAINT small CHECK (given < 91827003)
ALTER TABLE tip ADD CONSTRAINT small CHECK ((GIVEN<91827004))
words: ALTER TABLE tip ADD CONSTRAINT small CHECK (given > 0)
BEGIN
LOCK TABLES tip WRITE
ALTER TABLE tip ADD CHECK (`given` IS NOT NULL)
SELECT * FROM desk
UNLOCK TABLES
REPLACE INTO tip VALUES (NULL, 91827004, 'a')
REPLACE INTO tip VALUES (NULL, NULL, 'a')
SHOW CREATE TABLE tip
ALTER TABLE tip DROP CONSTRAINT small, MODIFY given DECIMAL(20,2)
SELECT * FROM tip, desk
refused: ALTER TABLE tip MODIFY given VARCHAR(20) DEFAULT '91827001'
refused: ALTER TABLE tip MODIFY given DECIMAL(20,2) CHECK (given > 91827001)
refused: ALTER TABLE tip ALTER given SET DEFAULT (91827001 + 1)
refused: ALTER TABLE tip ADD CHECK (given < 91827001 OR place = 'a')
refused: ALTER TABLE tip ADD CHECK (CRC32(given) < 91827001)
refused: ALTER TABLE tip ADD more BIGINT AS (given + 91827001)
refused: ALTER TABLE tip PARTITION BY RANGE (given) (PARTITION p VALUES LESS THAN (91827001))
refused: ALTER TABLE tip ENGINE = MyISAM COMMENT = 'was InnoDB'
refused: ALTER TABLE tip DROP hermes__row
SET sql_mode = ''
refused: ALTER TABLE tip MODIFY given DECIMAL(20,2) NOT NULL
refused: ALTER TABLE tip MODIFY given DECIMAL(5,2)
ALTER TABLE tip DROP given
SHOW CREATE TABLE tip

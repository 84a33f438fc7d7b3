-- For the mysql and mariadb clients, which go on after an error.
SELECT * FROM account ORDER BY id;
SELECT owner, balance, credit FROM account WHERE balance > 91827001.50 ORDER BY balance DESC\G
SELECT branch, COUNT(*), SUM(balance), AVG(credit), MAX(points) FROM account GROUP BY branch ORDER BY branch;
SELECT account, SUM(amount * quantity) FROM posting GROUP BY account ORDER BY account;
SELECT balance FROM account WHERE balance = 91827019;
DESCRIBE account;
SHOW CREATE TABLE posting;

INSERT INTO account (owner, balance) VALUES ('dee', 91827010.10), ('eve', 91827011.115);
SELECT LAST_INSERT_ID(), ROW_COUNT();
UPDATE account SET balance = 91827010.10 WHERE id > 3;
UPDATE account SET credit = credit + 1 WHERE balance < 91827003;
REPLACE INTO posting VALUES (1, 1, 91827012, 2);
DELETE FROM posting WHERE amount > 91827015;
BEGIN;
UPDATE account SET balance = balance + 1;
ROLLBACK;

LOAD DATA LOCAL INFILE 'branches.tsv' INTO TABLE branch;
UPDATE account SET branch = 'rom', balance = 91827013 WHERE owner = 'dee';
SELECT title, SUM(balance) FROM branch LEFT JOIN account ON branch = code GROUP BY title ORDER BY title;

INSERT INTO account (owner, balance) VALUES ('fay', 91827014), ('ann', 91827015);
UPDATE account SET balance = -91827016 WHERE id = 1;
UPDATE account SET credit = 91827017 * 100 WHERE id = 1;
SELECT id, owner, balance, credit, points FROM account ORDER BY id;
LOAD DATA LOCAL INFILE 'postings.tsv' INTO TABLE posting;
SELECT * FROM posting WHERE id = 900;

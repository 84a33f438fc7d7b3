-- What the scripts of this folder need beside the firm's tables.
CREATE TABLE account (
  id INT AUTO_INCREMENT PRIMARY KEY,
  owner VARCHAR(20) COLLATE utf8mb4_general_ci NOT NULL UNIQUE,
  mail VARCHAR(20) UNIQUE,
  balance DECIMAL(14,2) NOT NULL DEFAULT 0,
  credit INT DEFAULT 50,
  visits INT NOT NULL DEFAULT 0,
  doubled INT AS (2 * visits),
  seen DATE,
  changed TIMESTAMP NOT NULL DEFAULT '2020-01-01 00:00:00' ON UPDATE CURRENT_TIMESTAMP,
  CONSTRAINT counted CHECK (visits >= 0),
  CONSTRAINT covered CHECK (balance >= 0));
CREATE TABLE journal (owner VARCHAR(20), what VARCHAR(10));
CREATE TABLE stock (code VARCHAR(20) PRIMARY KEY, worth DECIMAL(18,8) NOT NULL, units INT);
CREATE TABLE kinds (id INT PRIMARY KEY, amount INT, f FLOAT, d DOUBLE, n DECIMAL(30,12), b BIT(10), e ENUM('x', 'y'),
  s SET('p', 'q'), y YEAR, day DATE, at DATETIME(3), t TIME(2), stamp TIMESTAMP(1) NULL,
  l VARCHAR(30) CHARACTER SET latin1, u TEXT, raw VARBINARY(30), j JSON, z INT(5) ZEROFILL);
CREATE TABLE leaf (twig CHAR(4) PRIMARY KEY, amount INT, FOREIGN KEY (twig) REFERENCES tree (code) ON UPDATE CASCADE);
CREATE TABLE daily (day DATE PRIMARY KEY, amount INT);
CREATE TABLE receipt (id INT AUTO_INCREMENT PRIMARY KEY, amount INT);

INSERT INTO account (owner, mail, balance) VALUES ('ann', 'ann@x', 91827100.25), ('bob', 'bob@x', 91827200);
INSERT INTO stock VALUES ('a', 91827001, 1), ('B', 91827002, 2);
INSERT INTO kinds VALUES
  (1, 91827001, 1.2345678, 0.1e0 + 0.2e0, -5.25, b'1000000001', 'y', 'p,q', 1999, '2020-02-29', '2020-01-01 10:00:00.125',
    '-100:00:00.5', '2021-01-01 01:02:03.4', 'é''\\', '😀 "', X'00FF27', '{"a": [1, 2.5, "é"]}', 42),
  (2, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (3, 0, -1e-20, 1e15, 0, 0, 'x', '', 0, '1000-01-01', '9999-12-31', 0, '1980-01-01', '', '', '', 'null', 0);

CREATE FUNCTION draw() RETURNS INT DETERMINISTIC RETURN @drawn := @drawn + 1;
CREATE FUNCTION ticket() RETURNS VARCHAR(9) CHARSET latin1 DETERMINISTIC RETURN draw();
CREATE TRIGGER offered BEFORE INSERT ON account FOR EACH ROW INSERT INTO journal VALUES (NEW.owner, 'offered');
CREATE VIEW holding (what, amount) AS SELECT s.code, s.worth FROM stock s WHERE s.worth > 0;
CREATE VIEW guarded AS SELECT code, worth FROM stock WHERE worth > 0 WITH CHECK OPTION;
CREATE TRIGGER updated BEFORE UPDATE ON account FOR EACH ROW INSERT INTO journal VALUES (NEW.owner, 'updated')

-- The tables whose schemas the scripts beside this one change. Each script has a pair of databases of its own.
CREATE TABLE staff (
  id INT AUTO_INCREMENT PRIMARY KEY,
  name VARCHAR(20) NOT NULL,
  salary DECIMAL(12,2) NOT NULL COMMENT 'a year''s',
  bonus INT,
  hours INT NOT NULL DEFAULT 40);
CREATE TABLE loan (
  code CHAR(3) NOT NULL,
  staff INT,
  owed INT UNSIGNED NOT NULL CHECK (owed >= 0),
  paid INT DEFAULT 91827007,
  open BIGINT GENERATED ALWAYS AS (owed + staff) VIRTUAL,
  note VARCHAR(9),
  UNIQUE KEY code (code),
  CONSTRAINT within CHECK (paid <= owed));
CREATE TABLE tip (day DATE, amount INT);
CREATE TABLE desk (id INT PRIMARY KEY, room CHAR(2));

INSERT INTO staff VALUES (1, 'a', 91827100.50, 91827010, 40), (2, 'b', 91827200.25, NULL, 32), (3, 'c', 91827050.01, -91827005, 20);
INSERT INTO loan (code, staff, owed, paid) VALUES ('x', 1, 91827500, 91827100), ('y', 2, 91827600, NULL);
INSERT INTO tip VALUES ('2020-01-01', 91827001), ('2020-01-01', 91827002);
INSERT INTO desk VALUES (1, 'a'), (2, 'b');

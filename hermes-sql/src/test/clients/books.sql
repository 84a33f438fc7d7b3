-- The tables of the clients' flows. Balance, credit, points and amount are encrypted.
CREATE TABLE branch (code CHAR(3) PRIMARY KEY, title VARCHAR(40) NOT NULL);
CREATE TABLE account (
  id INT AUTO_INCREMENT PRIMARY KEY,
  owner VARCHAR(40) NOT NULL,
  branch CHAR(3),
  balance DECIMAL(12,2) NOT NULL COMMENT 'in euros',
  credit INT,
  points BIGINT UNSIGNED NOT NULL DEFAULT 5,
  weight FLOAT,
  ratio DOUBLE,
  photo BLOB,
  opened DATE,
  seen DATETIME(6),
  calls TIME(3),
  visits BIGINT UNSIGNED,
  active BIT(1),
  version INT NOT NULL DEFAULT 0,
  UNIQUE KEY owner (owner),
  CONSTRAINT held_at FOREIGN KEY (branch) REFERENCES branch (code),
  CONSTRAINT covered CHECK (balance >= 0));
CREATE TABLE posting (
  id BIGINT AUTO_INCREMENT PRIMARY KEY,
  account INT NOT NULL,
  amount BIGINT NOT NULL,
  quantity INT NOT NULL DEFAULT 1,
  CONSTRAINT posted_to FOREIGN KEY (account) REFERENCES account (id));

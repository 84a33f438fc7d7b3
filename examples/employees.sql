-- An ordinary table, for the README's first example. The figures are made up.
CREATE TABLE employees (id INT PRIMARY KEY, team VARCHAR(20) NOT NULL, salary DECIMAL(10, 2) NOT NULL);
INSERT INTO employees VALUES
  (1, 'engineering', 78500.50),
  (2, 'engineering', 79100.25),
  (3, 'engineering', 40600.25),
  (4, 'sales', 74800.50),
  (5, 'sales', 61000.00),
  (6, 'support', 41000.00);

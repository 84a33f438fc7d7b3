-- On the server, unless the proxy takes cells alone
SELECT SUM(salary), AVG(salary), COUNT(bonus), SUM(bonus), AVG(bonus), COUNT(*) FROM staff
SELECT SUM(salary), AVG(bonus), COUNT(salary), 'x', 5 FROM staff WHERE id > 99
SELECT SUM(huge), SUM(amount), AVG(huge * 2.5) FROM odd
SELECT SUM(bonus) FROM staff WHERE dept = 'hr'
SELECT UPPER(dept) AS d, SUM(salary), AVG(bonus), COUNT(*) FROM staff GROUP BY d
SELECT title, SUM(salary) AS cost FROM dept LEFT JOIN staff ON dept = code GROUP BY title ORDER BY cost DESC, title
SELECT SUM(price), AVG(price), SUM(price * quantity), SUM(price * quantity * (1 - discount)) FROM item
SELECT seller, SUM(price * (1 - discount)), AVG(price * quantity), AVG(quantity), SUM(quantity) FROM item GROUP BY seller
SELECT SUM(salary + bonus), SUM(salary - 2 * bonus + 91827001), AVG(salary + hours), SUM(-salary), SUM(total) FROM staff
SELECT SUM(CASE WHEN dept = 'eng' THEN salary WHEN hours < 30 THEN bonus ELSE 91827001 END) AS x FROM staff
SELECT SUM(IF(hired > '2020-01-01', salary, 0)), SUM(COALESCE(bonus, salary)), AVG(IFNULL(bonus, 0)) FROM staff
SELECT SUM(salary * 1.03), SUM(salary) * 1.03, SUM(salary) / COUNT(*), SUM(salary) / AVG(hours) FROM staff
SELECT name, SUM(price), SUM(salary) FROM staff JOIN item ON seller = id GROUP BY name
SELECT SUM(price * rate(2024)) FROM item
SELECT SUM(salary * r) FROM staff JOIN rates ON code = dept
SELECT SUM(salary * r) FROM staff, (SELECT rate(2024) AS r) one
values: SELECT YEAR(hired) AS y, SUM(salary) FROM staff GROUP BY 1 HAVING SUM(salary) > 91827999 AND y > 0 ORDER BY y DESC
SELECT seller, COUNT(*) AS n FROM item GROUP BY seller HAVING n > 87 AND SUM(price) IS NOT NULL ORDER BY SUM(price)
values: SELECT YEAR(hired) y, SUM(salary) FROM staff GROUP BY y HAVING y > 2019 OR SUM(salary) > 91827100 ORDER BY y, 2
values: SELECT DISTINCT UPPER(dept) u, SUM(salary) FROM staff GROUP BY u
SELECT grade, SUM(bonus) AS b FROM staff GROUP BY grade HAVING b IS NULL
SELECT grade, SUM(salary) FROM staff GROUP BY grade ORDER BY grade DESC LIMIT 2
SELECT line, seller, SUM(price) AS s FROM item GROUP BY line, seller ORDER BY line DESC, s
SELECT MIN(id), COUNT(*), SUM(salary) FROM staff GROUP BY notes
SELECT MIN(bill), COUNT(*), SUM(price) FROM item GROUP BY tag
server sums: SELECT GROUP_CONCAT(name ORDER BY name), SUM(salary) FROM staff GROUP BY hours
mariadb: SELECT grade, hours, SUM(salary), MAX(salary) FROM staff GROUP BY grade, hours DESC LIMIT 3

-- In the proxy
SELECT MIN(salary), MAX(salary), MIN(bonus), MAX(total), COUNT(DISTINCT salary), SUM(DISTINCT salary) FROM staff
SELECT MAX(salary), COUNT(*), 'x', DATABASE() FROM staff WHERE salary > 91827999.99
SELECT COUNT(*) FROM staff WHERE salary > 91827100
SELECT COUNT(*), SUM(hours), AVG(hours), MIN(name), MAX(hired), MAX(grade), COUNT(DISTINCT dept), COUNT(hired) FROM staff WHERE salary > 91827010
SELECT MIN(bill), COUNT(*), MAX(price) FROM item GROUP BY tag
SELECT MIN(id), MAX(salary) FROM staff GROUP BY notes
SELECT seller, MAX(price) - MIN(price) AS spread FROM item WHERE price > 91827300 GROUP BY seller HAVING COUNT(*) > 60 ORDER BY spread, seller
SELECT hours, MAX(salary) FROM staff GROUP BY hours ORDER BY MAX(name) DESC
SELECT hours, MAX(salary) FROM staff GROUP BY hours ORDER BY COUNT(*), hours DESC
SELECT salary, COUNT(*) FROM staff GROUP BY salary
SELECT FLOOR(price / 100) AS band, COUNT(*), SUM(quantity) FROM item GROUP BY band ORDER BY band
SELECT SUM(salary * bonus), SUM(salary * ratio), SUM(salary > 91827100), COUNT(salary + bonus) FROM staff JOIN dept ON code = dept
SELECT SUM(salary / 7), AVG(salary / 7) FROM staff
SELECT seller, SUM(price / 7), AVG(price / 7) FROM item GROUP BY seller
SELECT id, salary, MAX(price) FROM staff JOIN item ON seller = id GROUP BY id

-- Mistakes
mysql: SELECT name, SUM(salary) FROM staff GROUP BY hours
mysql: SELECT name, MAX(salary) FROM staff GROUP BY hours
mysql: SELECT salary, MAX(salary) FROM staff
SELECT SUM(SUM(salary)) FROM staff

-- Bands
SELECT CASE WHEN salary < 91827100 THEN 'low' WHEN salary < 91827250 THEN 'Mid' ELSE 'high' END AS band, COUNT(*), SUM(salary) FROM staff GROUP BY band ORDER BY band
SELECT IF(salary < 91827100, 'to 91827100', IF(bonus > 0, 'to 91827090', 'To 91827')) AS band, COUNT(*) FROM staff GROUP BY 1 HAVING band <> 'TO 91827' ORDER BY 1 DESC
SELECT id FROM staff ORDER BY IF(salary > 91827100, 'a', 'B'), id
SELECT COUNT(DISTINCT IF(salary > 91827200, 'é', IF(salary > 91827100, 'E', NULL))) FROM staff
SELECT band, COUNT(*) FROM (SELECT IF(salary > 91827150, 'high', 'low') AS band FROM staff) t WHERE band IN ('HIGH', 'x') GROUP BY band

-- A tour of the SQL functions. It decrypts in SQL, so the service needs the secret key:
--
--   ./hermes sandbox --dir /tmp/tour
--   ./hermes sql --defaults-file /tmp/tour/client.cnf < sql/tour.sql
--
-- A comment that starts with => gives a row of the result above it. The tests hold the tour to them.

DROP TABLE IF EXISTS tour_staff, tour_packs;
CREATE TABLE tour_staff (id INT PRIMARY KEY, team CHAR(3), salary DECIMAL(10, 2));
INSERT INTO tour_staff VALUES (1, 'eng', 1000), (2, 'eng', 2000.50), (3, 'eng', 1500), (4, 'ops', 3000), (5, 'ops', NULL);

-- One pack for each team. A ciphertext holds 4,095 values, and their sum in its last slot.
-- The constructors give base64; as binary it is a quarter smaller, and quicker to sum.
CREATE TABLE tour_packs (team CHAR(3) PRIMARY KEY, pack LONGBLOB NOT NULL);
INSERT INTO tour_packs SELECT team, FROM_BASE64(HERMES_PACK_CONVERT(salary)) FROM tour_staff GROUP BY team;
SELECT team, HERMES_COUNT(pack) AS people, HERMES_DEC_SUM(pack) AS payroll FROM tour_packs ORDER BY team;
-- => eng 3 4500.50
-- => ops 1 3000.00

-- The global sum adds ciphertexts. Only the outer call needs the secret key.
SELECT HERMES_DEC_SUM(HERMES_PACK_GLOBAL_SUM(pack)) AS payroll FROM tour_packs;
-- => 7500.50

-- Edits keep the order, and need no secret key. The operand may be a number or an encrypted scalar.
UPDATE tour_packs SET pack = HERMES_PACK_ADD(pack, 2500, 0) WHERE team = 'ops';
UPDATE tour_packs SET pack = HERMES_PACK_ADD(pack, HERMES_ENC_SINGULAR(99.95), 2) WHERE team = 'ops';
UPDATE tour_packs SET pack = HERMES_PACK_RMV(pack, 1) WHERE team = 'ops';
SELECT HERMES_DEC_VECTOR(pack) AS salaries FROM tour_packs WHERE team = 'ops';
-- => 2500.00,99.95

-- The deleted value is still in a dead slot. Compaction clears it, again without the secret key.
SELECT JSON_EXTRACT(HERMES_INFO(pack), '$.dead_slots') AS dead,
       JSON_EXTRACT(HERMES_INFO(HERMES_PACK_COMPACT(pack)), '$.dead_slots') AS compacted
FROM tour_packs WHERE team = 'ops';
-- => 1 0

-- In a keyed pack, values are found by row key, so a plaintext filter can choose which to sum.
SELECT HERMES_DEC_SUM(HERMES_PACK_SUM_WHERE(pack, chosen)) AS payroll
FROM (SELECT HERMES_PACK_KEYED(id, salary) AS pack FROM tour_staff) AS p,
     (SELECT HERMES_KEY_SET(id) AS chosen FROM tour_staff WHERE id >= 3) AS k;
-- => 4500.00

-- Factors can be multiplied, and nothing overflows.
SELECT HERMES_DEC_SUM(HERMES_MUL_BFV(HERMES_ENC_SINGULAR_BFV(9223372036854775807), HERMES_ENC_SINGULAR_BFV(-12))) AS product;
-- => -110680464442257309684

DROP TABLE tour_staff, tour_packs;

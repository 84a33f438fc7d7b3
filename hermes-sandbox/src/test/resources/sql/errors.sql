-- Each failure names its cause and leaves the row as it was, even where MySQL would carry on.
SET sql_mode = '';
CREATE TABLE t (id INT PRIMARY KEY, c LONGBLOB);
INSERT INTO t SELECT 1, FROM_BASE64(HERMES_PACK_ADD(HERMES_PACK_ADD(HERMES_PACK_CONVERT(1), 2, 1), 3, 2));
SET @before = (SELECT MD5(c) FROM t);

UPDATE IGNORE t SET c = HERMES_PACK_RMV(c, 7);
-- error: HERMES_PACK_RMV: index 7 is out of range for a pack of 3 values
UPDATE t SET c = HERMES_PACK_ADD(c, 1, -1);
-- error: index -1 is out of range
UPDATE t SET c = HERMES_PACK_ADD(c, 1, 0.5);
-- error: the index is out of range: it must be a whole number
UPDATE t SET c = HERMES_PACK_ADD(c, 1, 18446744073709551615);
-- error: the index is out of range
UPDATE t SET c = HERMES_PACK_RMV(c, 0, 4);
-- error: the count is given as 4, but the pack has 3 values
UPDATE t SET c = HERMES_PACK_ADD(c, NULL, 0);
-- error: the value is NULL
UPDATE t SET c = HERMES_PACK_RMV(c, NULL);
-- error: the index is NULL
UPDATE t SET c = HERMES_PACK_ADD(c, '12abc', 0);
-- error: the value is not a number
UPDATE t SET c = HERMES_PACK_ADD(c, 18446744073709551616, 0);
-- error: too large
UPDATE t SET c = HERMES_PACK_ADD(c, 0.5, 0);
-- error: would lose digits
UPDATE t SET c = HERMES_PACK_RMV(LEFT(c, 65535), 0);
-- error: cut short
UPDATE t SET c = HERMES_PACK_RMV(LEFT(TO_BASE64(c), 65535), 0);
-- error: cut short
UPDATE t SET c = HERMES_PACK_RMV(CONCAT(LEFT(c, 999), 'damage', SUBSTRING(c, 1006)), 0);
-- error: damaged
UPDATE t SET c = HERMES_PACK_RMV('hello', 0);
-- error: this is no Hermes ciphertext
UPDATE t SET c = HERMES_PACK_RMV(5, 0);
-- error: argument 1 is a number, where a ciphertext is needed
UPDATE t SET c = HERMES_PACK_RMV(HERMES_ENC_SINGULAR(1), 0);
-- error: expected a pack, not a scalar
UPDATE t SET c = HERMES_PACK_ADD(c, HERMES_ENC_SINGULAR_BFV(1), 0);
-- error: expected a scalar, not a factor
UPDATE t SET c = HERMES_SUM_CIPHERS(c, HERMES_ENC_SINGULAR(1));
-- error: a pack and a scalar cannot be added
UPDATE t SET c = HERMES_SUM_CIPHERS(c, HERMES_PACK_RMV(c, 0));
-- error: differ in length
UPDATE t SET c = HERMES_PACK_ADD(c, @foreign, 0);
-- error: under another key
UPDATE t SET c = (SELECT HERMES_PACK_GLOBAL_SUM(@foreign));
-- error: under another key
UPDATE t SET c = HERMES_PACK_COMPACT(HERMES_PACK_RMV(HERMES_PACK_COMPACT(HERMES_PACK_RMV(c, 0)), 0));
-- error: the noise budget is spent
UPDATE t SET c = HERMES_PACK_RMV(c);
-- error: arguments
SET @h = (SELECT HERMES_HOLD(c) FROM t);
SELECT HERMES_DEC_VECTOR(HERMES_PACK_ADD(@h, 4, 3)), HERMES_FETCH(@h) = c, LENGTH(@h) FROM t;
-- => 1,2,3,4 1 39
SELECT HERMES_RELEASE(@h);
-- => 1
SELECT HERMES_RELEASE(@h);
-- => 0
UPDATE t SET c = HERMES_PACK_RMV(@h, 0);
-- error: the handle has expired
SELECT MD5(c) = @before FROM t;
-- => 1

-- A failure on the second row undoes the first.
INSERT INTO t SELECT 2, HERMES_PACK_CONVERT(1);
UPDATE t SET c = HERMES_PACK_RMV(c, 2) ORDER BY id;
-- error: index 2 is out of range for a pack of 1 value
SELECT HERMES_COUNT(c) FROM t ORDER BY id;
-- => 3
-- => 1
INSERT INTO t SELECT 3, HERMES_PACK_GLOBAL_SUM(IF(id = 1, c, HERMES_ENC_SINGULAR_BFV(1))) FROM t;
-- error: factors cannot be summed with packs
SELECT COUNT(*) FROM t;
-- => 2

-- A refresh gives the budget back.
SELECT HERMES_DEC_VECTOR(HERMES_PACK_COMPACT(HERMES_PACK_RMV(HERMES_PACK_REFRESH(HERMES_PACK_COMPACT(HERMES_PACK_RMV(c, 0))), 0))) FROM t WHERE id = 1;
-- => 3

package hermes.sql.parse;

import java.util.List;
import java.util.stream.Stream;

/** Statements, one a line. Some are valid on only one server, and some on neither. */
final class Corpus {
    private static final String IN_THE_MANNER_OF_CLIENTS = """
            select o1_0.id,o1_0.total from orders o1_0 left join customer c1_0 on c1_0.id=o1_0.customer_id where \
            o1_0.total>? and c1_0.name like replace(?,'\\\\','\\\\\\\\') order by o1_0.id desc limit ?,? for \
            update of o1_0
            select count(o1_0.id),sum(cast(o1_0.total as decimal(38,2))) from orders o1_0 where (o1_0.a,o1_0.b) in \
            ((?,?),(?,?))
            update orders set total=?,version=? where id=? and version=?
            delete o1_0 from orders o1_0 where o1_0.id=?
            SELECT `shop_order`.`id`, COALESCE(SUM(`shop_line`.`amount`), 0) AS `total` FROM `shop_order` LEFT \
            OUTER JOIN `shop_line` ON (`shop_order`.`id` = `shop_line`.`order_id`) WHERE (NOT (`shop_order`.`note` \
            LIKE BINARY '%x%' AND `shop_order`.`note` IS NOT NULL) AND EXISTS(SELECT 1 AS `a` FROM `shop_line` U0 \
            WHERE U0.`order_id` = (`shop_order`.`id`) LIMIT 1)) GROUP BY `shop_order`.`id` ORDER BY NULL LIMIT 21
            UPDATE `shop_line` SET `amount` = CASE WHEN (`shop_line`.`id` = 1) THEN 2.50 ELSE NULL END WHERE \
            `shop_line`.`id` IN (1)
            /* mysql-connector-j-8.4.0 */SELECT  @@session.auto_increment_increment AS auto_increment_increment, \
            @@sql_mode AS sql_mode
            SELECT DISTINCT c FROM sbtest1 WHERE id BETWEEN 5 AND 104 ORDER BY c
            UPDATE sbtest1 SET k=k+1 WHERE id=?
            select l_returnflag, sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)) as sum_charge, count(*) \
            from lineitem where l_shipdate <= date '1998-12-01' - interval '90' day group by l_returnflag order by \
            l_returnflag
            """;
    private static final String QUERIES = """
            SELECT /*!40001 SQL_NO_CACHE */ * FROM `t`
            SELECT /*+ MAX_EXECUTION_TIME(1000) */ DISTINCT a FROM t
            SELECT ALL HIGH_PRIORITY STRAIGHT_JOIN SQL_CALC_FOUND_ROWS a FROM t
            SELECT a FROM t FOR UPDATE OF t NOWAIT
            SELECT a FROM t FOR SHARE SKIP LOCKED
            SELECT a FROM t FOR UPDATE WAIT 3
            SELECT a FROM t LOCK IN SHARE MODE
            SELECT a FROM t FOR UPDATE LIMIT 1
            SELECT t.a FROM t, u FOR UPDATE OF t FOR SHARE OF u
            SELECT a FROM t x USE INDEX () IGNORE INDEX FOR ORDER BY (s) WHERE 1
            SELECT a FROM t FORCE INDEX (PRIMARY), u USE KEY FOR JOIN (a, b)
            SELECT a FROM t PARTITION (p0, p1) AS x
            SELECT a FROM t USE INDEX (a), USE INDEX (b)
            SELECT 1 FROM DUAL WHERE 1
            SELECT 1 WHERE 1
            SELECT 1 HAVING 1
            SELECT 1 GROUP BY 1
            SELECT 1 ORDER BY 1 LIMIT 1 OFFSET 2
            SELECT 1 LIMIT 1
            SELECT 1 FOR UPDATE
            SELECT a FROM t GROUP BY a DESC
            SELECT a FROM t GROUP BY a WITH ROLLUP HAVING GROUPING(a) = 0
            SELECT a FROM t GROUP BY (a, b)
            SELECT a FROM t GROUP BY ()
            SELECT a FROM t GROUP BY (a) + 1, (SELECT 1), a + (b)
            SELECT a FROM t GROUP BY ((a) + 1) * 2 HAVING (a) > 1
            SELECT a FROM t HAVING a GROUP BY a
            SELECT *, a FROM t
            SELECT a, * FROM t
            SELECT hermes.t.*, t . * , `t`.`a`, t. a, hermes . t . a FROM hermes.t
            SELECT t.from, t.select, t.1e5, t.1, select.a FROM t
            SELECT `t`.from FROM t
            SELECT 1a, 1e, 1e1a, 0xg, 0X1, 0b2 FROM t
            SELECT a b, a 'c', a "d", a `e`, a AS 'f', 1 end, 2 day, 3 escape, 4 value, 5 comment FROM t
            SELECT end, day, date, time, timestamp, year, user, full, any, some, value, text, status, count, sum, \
            cast, position, trim FROM t
            SELECT CASE end WHEN end THEN end ELSE end END end FROM t
            SELECT CASE WHEN a THEN CASE b WHEN 1 THEN 2 END ELSE (CASE WHEN 1 THEN 2 END) END FROM t
            SELECT CASE (a) WHEN (1) THEN (2) WHEN (a,b)=(1,2) THEN 3 ELSE (3) END, CASE WHEN a IN (1,2) THEN 1 \
            END
            SELECT d + INTERVAL day DAY, d - INTERVAL (1) DAY, d + INTERVAL (1)+2 DAY, INTERVAL 1 DAY + d, \
            INTERVAL(1,2,3), d + INTERVAL '1:1' HOUR_MINUTE x FROM t
            SELECT d + INTERVAL (SELECT 1) DAY, d + INTERVAL -1 DAY, ADDDATE(d, 1), SUBDATE(d, INTERVAL a+1 WEEK), \
            DATE_ADD(INTERVAL 1 DAY + d, INTERVAL 1 DAY) FROM t
            SELECT TIMESTAMPDIFF(DAY, d, d), TIMESTAMPADD(SQL_TSI_DAY, 1, d), GET_FORMAT(DATE, 'EUR'), \
            EXTRACT(YEAR_MONTH FROM d + 1) FROM t
            SELECT TRIM(s), TRIM(BOTH FROM s), TRIM('x' FROM s), TRIM(TRAILING 'x' FROM s), SUBSTRING(s FROM 1 FOR \
            2), SUBSTR(s, 1), MID(s,1,2), POSITION('a' IN s), POSITION('a' IN (s)) FROM t
            SELECT CAST(a AS CHAR(10) CHARACTER SET utf8mb4), cast(a as char charset utf8mb4), CONVERT(a, SIGNED \
            INTEGER), CONVERT(a USING utf8mb4), CONVERT(a, DECIMAL(5,2)), CAST(a AS DATETIME(6)), CAST(a AS \
            BINARY), CHAR(65, 66 USING utf8mb4) FROM t
            SELECT CAST(CASE WHEN a THEN 1 END AS SIGNED), WEIGHT_STRING(s AS CHAR(3)), WEIGHT_STRING(s) FROM t
            SELECT CAST(j AS JSON), JSON_VALUE(j, '$.a' RETURNING DECIMAL(5,2)), j->'$.a', t.j->>'$.a' x, 1 MEMBER \
            OF (j), 1 MEMBER OF ((SELECT j)) FROM t
            SELECT MATCH (s) AGAINST ('a'), MATCH (s, t.s) AGAINST ('a' IN BOOLEAN MODE), MATCH(s) AGAINST('a' IN \
            NATURAL LANGUAGE MODE WITH QUERY EXPANSION) > 0 FROM t
            SELECT IF(a,b,c), LEFT(s,1), RIGHT(s,1), REPLACE(s,s,s), INSERT(s,1,1,s), REPEAT(s,1), MOD(a,b), \
            DATABASE(), SCHEMA(), DEFAULT(a), CURRENT_DATE, CURRENT_DATE(), CURRENT_TIMESTAMP(6), CURRENT_USER, \
            UTC_DATE, NOW() FROM t
            SELECT hermes.f(a), `f`(a), f (a), DATE(d), TIME(d), YEAR(d), BINARY(s), BINARY s, `hermes`.`f`() FROM \
            t
            SELECT COUNT(ALL *), COUNT(DISTINCT a, b), SUM(DISTINCT a), AVG(ALL a), COUNT(DISTINCT(a)), SUM((a)), \
            MAX((SELECT 1)), JSON_OBJECTAGG(a,b) FROM t
            SELECT SUM(a, b) FROM t
            SELECT COUNT() FROM t
            SELECT COUNT(DISTINCT *) FROM t
            SELECT GROUP_CONCAT(a, b ORDER BY a, b DESC, c ASC SEPARATOR ';'), GROUP_CONCAT(a SEPARATOR 0x41) FROM \
            t
            SELECT GROUP_CONCAT(a ORDER BY a SEPARATOR ',' LIMIT 1, 2), JSON_ARRAYAGG(DISTINCT a ORDER BY a DESC \
            LIMIT 3) FROM t
            SELECT ROW_NUMBER() OVER (), LAG(a, 1, 0) OVER (w ORDER BY a), COUNT(*) OVER w + 1, SUM(a) OVER (ORDER \
            BY a ROWS UNBOUNDED PRECEDING), SUM(a) OVER (ORDER BY a DESC ROWS BETWEEN CURRENT ROW AND 2 FOLLOWING) \
            FROM t WINDOW w AS (PARTITION BY a, b), v AS (w), z AS ()
            SELECT SUM(a) OVER (ORDER BY d RANGE BETWEEN INTERVAL 1 DAY PRECEDING AND INTERVAL 2 DAY FOLLOWING), \
            FIRST_VALUE(a) RESPECT NULLS OVER (), NTH_VALUE(a,1) FROM FIRST OVER () FROM t
            SELECT SUM(SUM(a)) OVER (PARTITION BY SUM(b) ORDER BY a ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED \
            FOLLOWING) x FROM t GROUP BY a ORDER BY RANK() OVER (ORDER BY a) DESC
            SELECT a FROM t WINDOW w AS (ORDER BY a) LIMIT 1
            SELECT a FROM t WINDOW w AS (ORDER BY a) UNION SELECT 1
            SELECT a FROM t WHERE a = ANY (SELECT 1) AND a > ALL (SELECT 1) OR a <> SOME (SELECT 1 UNION SELECT 2) \
            AND NOT EXISTS (SELECT * FROM u) AND a NOT IN (SELECT 1)
            SELECT a IN ((SELECT 1)), a IN ((SELECT 1), 2), a IN ((SELECT 1) UNION (SELECT 2)), ((SELECT 1) + 1), \
            ((SELECT 1) LIMIT 1), (a,b) IN ((1,2),(3,4)), ROW(a,b) = ROW(1,2), (a,b) IN (SELECT 1,2), a IN (1) \
            FROM t
            SELECT (((a,b))) = (1,2), ((a,b),c) = ((1,2),3), f((a,b)=(1,2)), f((a), (b)) FROM t
            SELECT s LIKE 'a' ESCAPE '!', s NOT LIKE s, s NOT REGEXP s, s RLIKE s, s SOUNDS LIKE s, s COLLATE \
            utf8mb4_bin, s COLLATE 'utf8mb4_bin' x, s LIKE BINARY 'a' FROM t
            SELECT a IS NULL, a IS NOT UNKNOWN, a IS NOT TRUE x, a <=> b, a != b, !a, ~a, a DIV b, a MOD b, a XOR \
            b, a && b, a || b, a << 1, - - a, 5--1 FROM t
            SELECT @a := a + 1, @'a b', @`a`, @@session.sql_mode, @@GLOBAL.`version`, @a.b, (@a := 1) + 2 FROM t
            SELECT 1 FROM t NATURAL JOIN u NATURAL LEFT OUTER JOIN u v NATURAL INNER JOIN u w CROSS JOIN u z \
            STRAIGHT_JOIN u y ON 1 RIGHT OUTER JOIN u q USING (a)
            SELECT 1 FROM t LEFT JOIN (u, u v) ON 1, (t a, (t b)), ((t c))
            SELECT 1 FROM t LEFT JOIN u
            SELECT 1 FROM t, u ON 1
            SELECT 1 FROM t JOIN u JOIN u v JOIN u w ON 1 ON 2 ON 3
            SELECT 1 FROM t LEFT JOIN u LEFT JOIN u v USING (a) ON 2 JOIN u w ON a IN (1,2), u z
            SELECT 1 FROM t, LATERAL (SELECT a) x JOIN LATERAL (SELECT 1) AS y (b) ON TRUE
            SELECT 1 FROM ((SELECT 1) x JOIN (SELECT 2) y ON 1)
            SELECT 1 FROM ((SELECT 1) UNION (SELECT 2)) x
            SELECT 1 FROM ((SELECT 1)) x
            SELECT 1 FROM (t) x
            SELECT 1 FROM t full JOIN u ON 1
            SELECT 1 FROM t 'x'
            (SELECT 1)
            ((SELECT 1) ORDER BY 1) LIMIT 1
            (SELECT a FROM t ORDER BY a LIMIT 2) ORDER BY 1 DESC LIMIT 1
            SELECT 1 UNION DISTINCT SELECT 2 EXCEPT SELECT 3 INTERSECT ALL (SELECT 4) ORDER BY 1
            SELECT 1 UNION (SELECT 2 UNION SELECT 3) LIMIT 1
            SELECT 1 LIMIT 1 UNION SELECT 2
            WITH RECURSIVE x (n) AS (SELECT 1 UNION ALL SELECT n+1 FROM x WHERE n < 3) SELECT * FROM x ORDER BY 1
            WITH x AS (WITH y AS (SELECT 1) SELECT * FROM y) (SELECT * FROM x) UNION SELECT 2 ORDER BY 1
            WITH x AS ((SELECT 1)) SELECT (WITH y AS (SELECT 1) SELECT * FROM y) FROM x
            SELECT DATE '2020-01-01', TIMESTAMP'2020-01-01 00:00:00', _utf8mb4'x' COLLATE utf8mb4_bin, _binary \
            0x41, N'a' 'b', x'41' 'alias'
            """;
    private static final String WRITES = """
            INSERT LOW_PRIORITY IGNORE hermes.t PARTITION (p) (t.a, `b`) VALUE (1, DEFAULT), (DEFAULT(a), 2)
            INSERT /*+ SET_VAR(x=1) */ INTO t(a) VALUES((SELECT 1))
            INSERT INTO t(a) VALUES ROW(1), ROW(2)
            INSERT INTO t VALUES (), ()
            INSERT INTO t () SELECT 1
            INSERT INTO t (a) (SELECT 1)
            INSERT INTO t (a) (SELECT 1) UNION (SELECT 2) ON DUPLICATE KEY UPDATE a = 1
            INSERT INTO t (a) WITH x AS (SELECT 1) SELECT * FROM x
            INSERT INTO t (a) SELECT t.a FROM t, u ON DUPLICATE KEY UPDATE t.a = u.a = 1, b = DEFAULT
            INSERT INTO t (a) SELECT t.a FROM t JOIN u ON 1 ON DUPLICATE KEY UPDATE t.a = 1
            INSERT INTO t (a) SELECT t.a FROM t JOIN u USING (a) ON DUPLICATE KEY UPDATE t.a = 1
            INSERT INTO t (a) SELECT 1 ON DUPLICATE KEY UPDATE a = 1
            INSERT INTO t (a) SELECT a AS z FROM u AS y ORDER BY a LIMIT 1 ON DUPLICATE KEY UPDATE a := (1)
            INSERT INTO t SET a = 1 = 2, t.b := (1)+2, c = DEFAULT AS n ON DUPLICATE KEY UPDATE a = n.a
            INSERT INTO t SET a = 1 ON DUPLICATE KEY UPDATE a = VALUES(t.a), c = IF(a, b, c), d = (a,b) = (1,2)
            INSERT INTO t (a) VALUES (1) ON DUPLICATE KEY UPDATE a = 1 RETURNING *, a + 1 AS x
            INSERT INTO t (a) SELECT a FROM u RETURNING a
            INSERT INTO t (a) VALUES (CASE WHEN 1 THEN 2 END), (f(1)), ((1)+(2)), (-1), (CAST(1 AS SIGNED))
            INSERT INTO t x VALUES (1)
            REPLACE DELAYED INTO t (a) VALUES (1)
            REPLACE t SET a = 1
            REPLACE INTO t (a) VALUES (1) ON DUPLICATE KEY UPDATE a = 1
            REPLACE IGNORE INTO t (a) VALUES (1)
            UPDATE LOW_PRIORITY IGNORE t AS x USE INDEX (s) SET x.a = DEFAULT, b = a = 1, c := (SELECT 1), \
            hermes.x.d = (a) WHERE (a) ORDER BY a DESC, b LIMIT 1
            UPDATE t JOIN (SELECT 1 a) x USING (a) LEFT JOIN u ON u.a = t.a SET t.a = 1, b = 2
            UPDATE (t JOIN u ON 1) SET t.a = (1)
            UPDATE (SELECT 1) x, t SET a = 1
            UPDATE t SET a = 1 LIMIT 1, 2
            UPDATE t SET (a) = 1
            UPDATE t SET a = CASE WHEN a = 1 THEN 2 END, b = f(a, b = 1)
            DELETE LOW_PRIORITY QUICK IGNORE FROM t
            DELETE FROM t AS x WHERE x.a = 1
            DELETE FROM t PARTITION (p) WHERE a = 1
            DELETE t.*, hermes.u FROM t, u WHERE t.a = u.a
            DELETE FROM t.*, u USING t JOIN u USING (a)
            DELETE FROM t, u
            DELETE FROM t WHERE a RETURNING a
            DELETE FROM t RETURNING *
            DELETE FROM (t)
            DELETE FROM t GROUP BY a
            """;

    static final List<String> ALL = Stream.of(IN_THE_MANNER_OF_CLIENTS, QUERIES, WRITES)
            .flatMap(String::lines)
            .toList();

    private Corpus() {}
}

"""An application on PyMySQL, which prints all that it sees. Arguments: port, database, and "proxied" or "plain"."""

import os
import sys
from datetime import date, datetime, timedelta
from decimal import Decimal

import pymysql

port, database, way = sys.argv[1:]
connection = pymysql.connect(host="127.0.0.1", port=int(port), database=database, user="app",
                             password=os.environ["MYSQL_PWD"], local_infile=True)


def show(sql, values=None, kind=pymysql.cursors.Cursor):
    print("#", sql)
    with connection.cursor(kind) as cursor:
        (cursor.executemany if isinstance(values, list) else cursor.execute)(sql, values)
        print("count", cursor.rowcount, "key", cursor.lastrowid)
        if cursor.description:
            print(*cursor.description, *cursor, sep="\n")


def error_of(sql, values=None):
    try:
        with connection.cursor() as cursor:
            (cursor.executemany if isinstance(values, list) else cursor.execute)(sql, values)
    except pymysql.MySQLError as error:
        return error
    raise AssertionError("this succeeded: " + sql)


show("INSERT INTO account (owner, balance, credit, points, weight, photo, opened, seen, calls, visits, active)"
     " VALUES (%s, %s, %s, %s, %s, %s, %s, %s, %s, %s, %s)",
     [("o'é\\😀", Decimal("91827010.25"), -91827011, 2**64 - 1, 1.2345678, b"\0\xff'\\\xc3", date(2024, 2, 29),
       datetime(2024, 2, 29, 12, 34, 56, 789), timedelta(hours=-30, milliseconds=5), 2**64 - 1, True),
      ("eve", 91827012.5, None, "91827013", None, None, None, None, None, None, None)])
show("UPDATE account SET balance = balance + %s, credit = %s WHERE id = %s",
     [(Decimal("0.01"), 91827014, 1), (1, None, 2), (1, 91827014, 99)])
show("UPDATE account SET photo = %s, credit = %s WHERE balance = %s", (b"\xfe\x80\\", 91827015, Decimal("91827012.5")))
connection.commit()

show("SELECT * FROM account ORDER BY id")
show("SELECT owner, balance FROM account WHERE credit IN %(credits)s ORDER BY id", {"credits": (91827014, 91827015)},
     pymysql.cursors.DictCursor)
show("SELECT id, amount FROM posting WHERE amount > %s ORDER BY id", (91827017,), pymysql.cursors.SSCursor)
show("SELECT account, SUM(amount * quantity), AVG(amount) FROM posting GROUP BY account ORDER BY account")
show("DELETE FROM posting WHERE amount BETWEEN %s AND %s", (91827003, 91827016))
connection.rollback()

print(repr(error_of("INSERT INTO account (owner, balance) VALUES (%s, %s)", [("fay", 91827016), ("ann", 91827017)])))
print(repr(error_of("INSERT INTO posting (account, amount) VALUES (%s, %s)", (99, 91827018))))
print(repr(error_of("UPDATE account SET points = %s", (-91827018,))))
if way == "proxied":
    assert error_of("UPDATE account SET visits = balance + %s", (91827019,)).args[0] == 1235

show("LOAD DATA LOCAL INFILE 'postings.tsv' INTO TABLE posting")
show("SELECT * FROM posting WHERE id = 900")
show("LOAD DATA LOCAL INFILE 'branches.tsv' INTO TABLE branch")
connection.commit()
connection.ping(reconnect=False)
connection.select_db(database)
show("SELECT COUNT(*), SUM(balance), (SELECT COUNT(*) FROM branch) AS branches FROM account")
connection.close()

// An application on mysql2, which prints all that it sees. Arguments: port, database, and "proxied" or "plain".
'use strict';

const assert = require('node:assert');
const { inspect } = require('node:util');
const mysql = require('mysql2/promise');

const [port, database, way] = process.argv.slice(2);
const settings = {
  host: '127.0.0.1', port: Number(port), database, user: 'app', password: process.env.MYSQL_PWD,
  supportBigNumbers: true, timezone: 'Z',
};

const print = (value) => console.log(inspect(value, { breakLength: Infinity, depth: null, compact: true }));

async function show(client, method, sql, values) {
  console.log(`# ${method} ${sql}`);
  const [result, fields] = await client[method](sql, values);
  for (const f of fields ?? []) {
    print([f.name, f.orgName, f.table, f.orgTable, f.db, f.columnType, f.columnLength, f.decimals, f.flags]);
  }
  if (fields) {
    result.forEach(print);
  } else {
    print([result.affectedRows, result.changedRows, result.insertId, result.warningStatus, result.info]);
  }
}

async function fails(client, method, sql, values) {
  console.log(`# ${method} ${sql}`);
  await assert.rejects(client[method](sql, values), (error) => {
    print([error.errno, error.sqlState, error.sqlMessage]);
    return true;
  });
}

// query() writes the values into the text, and execute() binds them: every number as a DOUBLE.
async function work(client, method) {
  await show(client, method,
    'INSERT INTO account (owner, balance, credit, points, weight, photo, seen, visits, active)' +
    ' VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)',
    [`${method} o'é\\😀`, 91827010.25, null, '18446744073709551615', 1.2345678, Buffer.from([0, 255, 39, 92]),
      new Date('2024-02-29T12:34:56.789Z'), 18446744073709551615n, true]);
  await show(client, method, 'SELECT * FROM account WHERE balance >= ? ORDER BY id', [91827002]);
  await show(client, method, 'SELECT id, credit FROM account WHERE credit IN (?, ?) ORDER BY id',
    [91827004, -91827005]);
  await show(client, method, 'SELECT owner, balance FROM account ORDER BY balance DESC, id LIMIT ?',
    [method === 'query' ? 2 : '2']);
  await show(client, method, 'SELECT SUM(amount) AS total, AVG(amount) AS mean FROM posting WHERE account = ?', [1]);
  await client.beginTransaction();
  await show(client, method, 'UPDATE account SET balance = balance + ?, credit = ? WHERE id = ?', [0.5, 91827011, 3]);
  await show(client, method, 'UPDATE account SET balance = ? WHERE id = ?', ['91827012.34', 1]);
  await client.commit();
  await client.beginTransaction();
  await show(client, method, 'DELETE FROM posting WHERE amount < ?', [91827013]);
  await client.rollback();
  await fails(client, method, 'INSERT INTO account (owner, balance) VALUES (?, ?)', ['ann', 91827014]);
  await fails(client, method, 'UPDATE account SET balance = ? WHERE id = ?', [-91827015, 1]);
  await fails(client, method, 'UPDATE account SET balance = ?, credit = ? WHERE id = ?', [null, 91827016, 1]);
  if (way === 'proxied') {
    await assert.rejects(client[method]('UPDATE account SET visits = balance + ?', [91827017]), { errno: 1235 });
  }
}

async function main() {
  const connection = await mysql.createConnection(settings);
  const pool = mysql.createPool({ ...settings, connectionLimit: 2, namedPlaceholders: true });
  try {
    await work(connection, 'query');
    await work(connection, 'execute');
    await show(connection, 'query', 'INSERT INTO posting (account, amount) VALUES ?', [[[1, 91827018], [2, 91827019]]]);
    await show(connection, 'query', 'UPDATE account SET ? WHERE id = ?', [{ balance: 91827018.5, ratio: 0.1 }, 2]);
    await connection.changeUser(settings);
    await show(connection, 'execute', 'SELECT * FROM account ORDER BY id');
    const answers = await Promise.all([1, 2, 3, 4].map((id) =>
      pool.execute('SELECT balance FROM account WHERE id = :id AND balance > :least', { id, least: 91827000 })));
    answers.forEach(([rows]) => print(rows));
  } finally {
    await connection.end();
    await pool.end();
  }
}

main();

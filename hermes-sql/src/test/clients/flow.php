<?php
// An application on PDO, which prints all that it sees. Arguments: port, database, "proxied" or "plain", and
// "emulated" or "native" for its prepared statements.

[, $port, $database, $way, $prepares] = $argv;
$pdo = new PDO("mysql:host=127.0.0.1;port=$port;dbname=$database;charset=utf8mb4", 'app', getenv('MYSQL_PWD'), [
    PDO::ATTR_ERRMODE => PDO::ERRMODE_EXCEPTION,
    PDO::ATTR_EMULATE_PREPARES => $prepares === 'emulated',
]);

function report(PDOStatement $statement): void
{
    global $pdo;
    echo '# ', $statement->queryString, "\n";
    for ($i = 0; $i < $statement->columnCount(); $i++) {
        echo json_encode($statement->getColumnMeta($i)), "\n";
    }
    while ($statement->columnCount() > 0 && $row = $statement->fetch(PDO::FETCH_ASSOC)) {
        echo addcslashes(serialize($row), "\0..\37\177..\377"), "\n";
    }
    echo 'count ', $statement->rowCount(), ' key ', $pdo->lastInsertId(), "\n";
}

// Each list of values is one execution. PDO binds them all as text.
function show(string $sql, array ...$executions): void
{
    global $pdo;
    $statement = $pdo->prepare($sql);
    foreach ($executions ?: [[]] as $values) {
        $statement->execute($values);
        report($statement);
    }
}

function errorOf(string $sql, array $values): array
{
    global $pdo;
    try {
        $pdo->prepare($sql)->execute($values);
    } catch (PDOException $error) {
        return $error->errorInfo;
    }
    throw new LogicException("this succeeded: $sql");
}

show(
    'INSERT INTO account (owner, balance, credit, points, opened) VALUES (?, ?, ?, ?, ?)',
    ["o'é\\😀", '91827010.25', -91827011, '18446744073709551615', '2024-02-29'],
    ['eve', 91827012.5, null, 91827013, null]
);

$typed = $pdo->prepare('UPDATE account SET credit = :credit, points = :points, photo = :photo WHERE id = :id');
$typed->bindValue('credit', null, PDO::PARAM_NULL);
$typed->bindValue('points', 91827014, PDO::PARAM_INT);
$photo = fopen('php://memory', 'r+');
fwrite($photo, "\0\xff'\\\xc3");
rewind($photo);
$typed->bindParam('photo', $photo, PDO::PARAM_LOB);
$typed->bindValue('id', 2, PDO::PARAM_INT);
$typed->execute();
report($typed);

$pdo->beginTransaction();
show('SELECT balance FROM account WHERE id = ? FOR UPDATE', [1]);
show('UPDATE account SET balance = balance + :amount WHERE id = :id', ['amount' => '91827015.01', 'id' => 1], ['amount' => 1, 'id' => 99]);
$pdo->commit();

$pdo->beginTransaction();
show('DELETE FROM posting WHERE amount BETWEEN ? AND ?', [91827003, 91827016]);
var_dump($pdo->inTransaction());
$pdo->rollBack();

show('SELECT * FROM account ORDER BY id');
show('SELECT owner, balance FROM account WHERE balance > ? ORDER BY balance DESC', ['91827002.25'], [91827012]);
show('SELECT account, SUM(amount * quantity), AVG(amount), MAX(amount) FROM posting GROUP BY account ORDER BY account');

$page = $pdo->prepare('SELECT id, amount FROM posting WHERE amount >= ? ORDER BY amount, id LIMIT ?');
$page->bindValue(1, 91827017, PDO::PARAM_INT);
$page->bindValue(2, 5, PDO::PARAM_INT);
$pdo->setAttribute(PDO::MYSQL_ATTR_USE_BUFFERED_QUERY, false);
$page->execute();
report($page);
$pdo->setAttribute(PDO::MYSQL_ATTR_USE_BUFFERED_QUERY, true);

echo "# errors\n";
echo json_encode([
    errorOf('INSERT INTO account (owner, balance) VALUES (?, ?)', ['ann', 91827017]),
    errorOf('INSERT INTO posting (account, amount) VALUES (?, ?)', [99, 91827018]),
    errorOf('UPDATE account SET points = ?', [-91827018]),
], JSON_PRETTY_PRINT), "\n";
if ($way === 'proxied' && errorOf('UPDATE account SET visits = balance + ?', [91827019])[1] !== 1235) {
    throw new LogicException('a copy into a plain column was not refused');
}

echo 'changed ', $pdo->exec('UPDATE posting SET amount = amount + 1 WHERE quantity = 0'), "\n";
report($pdo->query('SELECT COUNT(*), SUM(amount) FROM posting'));

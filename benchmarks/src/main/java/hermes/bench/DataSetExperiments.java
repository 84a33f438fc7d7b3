package hermes.bench;

import static hermes.bench.Stopwatch.expecting;

import hermes.HermesException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's experiments on its data sets, through MySQL: encryption, edits and storage at each pack size. */
record DataSetExperiments(Database db, Effort effort, Report report) {
    private static final List<Integer> PACK_SIZES = List.of(128, 512, 2048, 4095, 8191);
    private static final int SAMPLED_ROWS = 100;

    private record Measures(Sample encryption, List<Sample> edits, double bytesPerValue) {}

    /** Each *.txt file in the folder, with one number a line, by its name. */
    static Map<String, List<BigDecimal>> read(Path folder) throws IOException {
        Map<String, List<BigDecimal>> sets = new LinkedHashMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(each -> each.toString().endsWith(".txt"))
                    .sorted()
                    .toList()) {
                List<BigDecimal> numbers = new ArrayList<>();
                try {
                    Files.readString(file)
                            .replace("\uFEFF", "")
                            .lines()
                            .filter(line -> !line.isBlank())
                            .forEach(line -> numbers.add(new BigDecimal(line.strip())));
                } catch (NumberFormatException e) {
                    throw HermesException.of("%s: value %d is not a number", file, numbers.size() + 1);
                }
                if (numbers.size() < 2) {
                    throw HermesException.of("%s has fewer than two numbers", file);
                }
                sets.put(String.valueOf(file.getFileName()).replace(".txt", ""), numbers);
            }
        }
        if (sets.isEmpty()) {
            throw HermesException.of("%s has no .txt file of numbers", folder);
        }
        return sets;
    }

    void run(Map<String, List<BigDecimal>> sets) throws IOException, SQLException {
        Map<String, Measures> measures = new LinkedHashMap<>();
        Map<String, Sample> singles = new LinkedHashMap<>();
        for (Map.Entry<String, List<BigDecimal>> set : sets.entrySet()) {
            List<BigDecimal> values = load(set.getValue());
            report.note(set.getKey(), values.size() + " values, sum " + db.number("SELECT SUM(v) FROM data"));
            for (int size : PACK_SIZES) {
                measures.put(
                        String.format(Locale.ROOT, "%s: Hermes, packs of %,d", set.getKey(), size),
                        measure(values, size));
                if (size >= values.size()) {
                    break;
                }
            }
            List<BigDecimal> sample = values.subList(0, Math.min(SAMPLED_ROWS, values.size()));
            singles.put(
                    set.getKey(),
                    encrypt("SELECT HERMES_ENC_SINGULAR(v) FROM data ORDER BY n LIMIT " + sample.size(), sample));
            db.execute("DROP TABLE data");
        }
        report.begin("data-encryption", "Encryption in SQL", "microseconds a value");
        measures.forEach((label, measure) -> report.add(label, measure.encryption()));
        singles.forEach((name, time) -> report.add(name + ": one ciphertext a value (from a sample)", time));
        report.begin("data-edits", "A committed edit", "ms an operation");
        measures.forEach((label, measure) -> {
            report.add(label + ", insert", measure.edits().get(0));
            report.add(label + ", delete", measure.edits().get(1));
        });
        report.begin("data-storage", "Storage, with the public key", "bytes a value");
        measures.forEach((label, measure) -> report.add(label, Sample.of(measure.bytesPerValue())));
    }

    /** Fills a table, and gives the values at its scale. */
    private List<BigDecimal> load(List<BigDecimal> numbers) throws SQLException {
        int scale = numbers.stream()
                .mapToInt(number -> Math.max(0, number.scale()))
                .max()
                .orElse(0);
        db.execute("CREATE TABLE data (n INT PRIMARY KEY, v DECIMAL(50, " + scale + "))");
        for (int from = 0; from < numbers.size(); from += 10_000) {
            db.execute("INSERT INTO data VALUES "
                    + IntStream.range(from, Math.min(numbers.size(), from + 10_000))
                            .mapToObj(i -> "(" + i + ", " + numbers.get(i).toPlainString() + ")")
                            .collect(Collectors.joining(", ")));
        }
        return numbers.stream().map(number -> number.setScale(scale)).toList();
    }

    private Measures measure(List<BigDecimal> values, int size) throws IOException, SQLException {
        Sample encryption = encrypt("SELECT HERMES_PACK_CONVERT(v) FROM data GROUP BY n DIV " + size, values);
        PackEdits pack = new PackEdits(db, "v", "data", "n DIV " + size);
        double bytes = db.number("SELECT SUM(LENGTH(pack)) FROM packs").doubleValue();
        List<Sample> edits =
                Stopwatch.race(effort.warmUps(2), effort.runs(15), List.of(pack.insert(false), pack.delete()));
        db.execute("DROP TABLE packs");
        return new Measures(encryption, edits, bytes / values.size());
    }

    /** Microseconds a value. The ciphertexts must hold these values, in any order. */
    private Sample encrypt(String query, List<BigDecimal> values) throws IOException, SQLException {
        return Stopwatch.time(
                        effort.warmUps(1),
                        effort.runs(5),
                        expecting(
                                values.stream().sorted().toList(),
                                () -> db.rows(query),
                                rows -> rows.stream()
                                        .flatMap(row -> db.owner.decryptValues(Database.bytes(row.get(0))).stream())
                                        .sorted()
                                        .toList()))
                .times(1e3 / values.size());
    }
}

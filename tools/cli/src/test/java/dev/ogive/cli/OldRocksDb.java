package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.rocksdb.Checkpoint;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/** A service on RocksDB 6.20, which records its own directory as wal_dir. */
final class OldRocksDb {
  private OldRocksDb() {}

  /**
   * Opens a directory and takes steps: {@code key=value}, {@code flush}, {@code scan}, or the path
   * of a checkpoint to make. Returns what the scans print.
   */
  static String run(Path work, Path database, String... steps)
      throws IOException, InterruptedException {
    String classPath =
        Path.of("target/test-classes").toAbsolutePath()
            + File.pathSeparator
            + Path.of("target/old-rocksdb/rocksdbjni-6.20.3.jar").toAbsolutePath();
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String main = OldRocksDb.class.getName();
    String script = String.join("\n", steps);
    return Run.process(work, Map.of(), new byte[0], java, "-cp", classPath, main, database, script)
        .ok()
        .out();
  }

  public static void main(String[] arguments) throws RocksDBException {
    try (Options options = new Options().setCreateIfMissing(true);
        RocksDB db = RocksDB.open(options, arguments[0])) {
      for (String step : arguments[1].split("\n")) {
        if (step.equals("flush")) {
          db.flush(new FlushOptions());
        } else if (step.equals("scan")) {
          scan(db);
        } else if (Path.of(step).isAbsolute()) {
          Checkpoint.create(db).createCheckpoint(step);
        } else {
          String[] entry = step.split("=");
          db.put(entry[0].getBytes(UTF_8), entry[1].getBytes(UTF_8));
        }
      }
    }
  }

  private static void scan(RocksDB db) {
    try (RocksIterator entry = db.newIterator()) {
      for (entry.seekToFirst(); entry.isValid(); entry.next()) {
        System.out.println(
            new String(entry.key(), UTF_8) + " : " + new String(entry.value(), UTF_8));
      }
    }
  }
}

package dev.ogive.rocksdb;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Options and listings that tests share. Works on every release of rocksdbjni. */
public final class Databases {
  static {
    RocksDB.loadLibrary();
  }

  private Databases() {}

  /** Takes settings such as {@code compression=kZSTD}, separated by spaces. */
  public static ColumnFamilyOptions familyOptions(String settings) {
    Properties properties = new Properties();
    properties.put("num_levels", "7");
    for (String setting : settings.split(" ")) {
      if (!setting.isEmpty()) {
        String[] parts = setting.split("=", 2);
        properties.put(parts[0].equals("table") ? "block_based_table_factory" : parts[0], parts[1]);
      }
    }
    return requireNonNull(
        ColumnFamilyOptions.getColumnFamilyOptionsFromProps(properties), settings);
  }

  public static DBOptions dbOptions() {
    return new DBOptions().setCreateIfMissing(true).setCreateMissingColumnFamilies(true);
  }

  public static Options options(String settings) {
    return new Options(dbOptions(), familyOptions(settings));
  }

  public static void flush(RocksDB db) throws RocksDBException {
    flush(db, db.getDefaultColumnFamily());
  }

  public static void flush(RocksDB db, ColumnFamilyHandle family) throws RocksDBException {
    try (FlushOptions wait = new FlushOptions().setWaitForFlush(true).setAllowWriteStall(true)) {
      db.flush(wait, family);
    }
  }

  public static List<Path> filesEndingWith(String suffix, Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }

  /** Every file's name, time and contents, to show that nothing changed. */
  public static Map<Path, String> fingerprints(Path directory) throws IOException {
    Map<Path, String> found = new TreeMap<>();
    for (Path file : filesEndingWith("", directory)) {
      int contents = Files.isDirectory(file) ? 0 : Arrays.hashCode(Files.readAllBytes(file));
      found.put(file, Files.getLastModifiedTime(file) + " " + contents);
    }
    return found;
  }

  public static String hex(byte[] bytes) {
    return bytes == null ? null : HexFormat.of().formatHex(bytes);
  }
}

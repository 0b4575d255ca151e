package dev.ogive.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.Store;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Small stores, tables and RocksDB directories to run commands on. */
final class Samples {
  private Samples() {}

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  static NavigableMap<byte[], byte[]> newMap() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }

  /** The keys item00000, item00002 and so on. */
  static NavigableMap<byte[], byte[]> items(int count) {
    NavigableMap<byte[], byte[]> items = newMap();
    for (int i = 0; i < count; i++) {
      items.put(bytes(String.format(Locale.ROOT, "item%05d", 2 * i)), bytes("value " + i));
    }
    return items;
  }

  /** Keys that break a careless format, each with the next as its value. */
  static NavigableMap<byte[], byte[]> awkward() {
    List<byte[]> all = new ArrayList<>();
    Stream.of(
            "",
            "\0",
            "a\nb",
            "a\rb",
            "a\tb",
            "a ==> b",
            "a ==>",
            "a ~=> b",
            "==> a",
            "<script>alert(1)</script>",
            "=1+1",
            "0x41",
            "0x",
            "\\x41",
            "a\\",
            " lead",
            "trail ",
            "\"q\"",
            "a,b",
            "{\"key\":1}",
            "Keys in range: 1",
            "Column family: x",
            "\u001b[2J",
            "\uFEFFa",
            "é")
        .forEach(text -> all.add(bytes(text)));
    all.add(new byte[] {(byte) 0xFF, (byte) 0xFE});
    all.add(new byte[] {(byte) 0xC2, (byte) 0x9B});
    NavigableMap<byte[], byte[]> entries = newMap();
    for (int i = 0; i < all.size(); i++) {
      entries.put(all.get(i), all.get((i + 1) % all.size()));
    }
    return entries;
  }

  static Path table(Path path, Map<byte[], byte[]> entries, TableOptions options) {
    try (TableWriter writer = TableWriter.create(path, options)) {
      entries.forEach(writer::put);
      writer.finish();
    }
    return path;
  }

  static Path store(Path path, Map<byte[], byte[]> entries) {
    try (Store store = Store.open(path)) {
      entries.forEach(store::put);
      store.flush();
    }
    return path;
  }

  /** Copies the files of an open store, as a kill just after a sync would leave them. */
  static void syncAndCopy(Store store, Path directory, Path target) throws IOException {
    store.sync();
    Files.createDirectory(target);
    for (Path file : files(directory, "")) {
      Files.copy(file, target.resolve(file.getFileName()));
    }
  }

  /** Flushes the entries to one table, and returns that. */
  static Path rocksDb(Path path, Map<byte[], byte[]> entries) throws RocksDBException {
    RocksDB.loadLibrary();
    try (BloomFilter bloom = new BloomFilter(10);
        Options options =
            new Options()
                .setCreateIfMissing(true)
                .setCompressionType(CompressionType.NO_COMPRESSION)
                .setTableFormatConfig(new BlockBasedTableConfig().setFilterPolicy(bloom));
        RocksDB db = RocksDB.open(options, path.toString());
        FlushOptions flush = new FlushOptions()) {
      for (Map.Entry<byte[], byte[]> entry : entries.entrySet()) {
        db.put(entry.getKey(), entry.getValue());
      }
      db.flush(flush);
      return path.resolve(db.getLiveFilesMetaData().get(0).fileName().substring(1));
    }
  }

  /** What {@code dump --hex} must print for these entries. */
  static String hexDump(Map<byte[], byte[]> entries) {
    HexFormat hex = HexFormat.of().withUpperCase();
    StringBuilder dump = new StringBuilder();
    entries.forEach(
        (key, value) ->
            dump.append("0x" + hex.formatHex(key) + " ==> 0x" + hex.formatHex(value) + "\n"));
    return dump + "Keys in range: " + entries.size() + "\n";
  }

  static void assertHolds(Path path, Map<byte[], byte[]> entries) {
    assertThat(Run.ogive("dump", path, "--hex").ok().out()).isEqualTo(hexDump(entries));
  }

  static List<Path> files(Path directory, String extension) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> file.toString().endsWith(extension)).sorted().toList();
    }
  }

  /** Copies as {@code cp -r} does, with links as links. */
  static Path copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)), LinkOption.NOFOLLOW_LINKS);
      }
    }
    return to;
  }

  /** Every name under a directory, with its date and a hash of its bytes. */
  static Map<Path, String> fingerprint(Path directory) throws IOException {
    Map<Path, String> found = new TreeMap<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.toList()) {
        int hash = Files.isDirectory(file) ? 0 : Arrays.hashCode(Files.readAllBytes(file));
        found.put(file, Files.getLastModifiedTime(file) + " " + hash);
      }
    }
    return found;
  }

  static void flip(Path file, int offset) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[offset] ^= 0x10;
    Files.write(file, bytes);
  }
}

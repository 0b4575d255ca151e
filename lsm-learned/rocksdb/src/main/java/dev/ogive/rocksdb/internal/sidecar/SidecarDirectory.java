package dev.ogive.rocksdb.internal.sidecar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The sidecars of one database, in a folder of its directory that RocksDB passes over.
 *
 * <pre>
 * 000123.sidecar: magic | version | table's size, fingerprint, time | filter's rate | body | CRC32C
 * </pre>
 *
 * A sidecar can always be rebuilt, so none is synced, and one that differs in any way from what is
 * expected counts as missing.
 */
public final class SidecarDirectory {
  private static final String FOLDER = "ogive";
  private static final Pattern OUR_FILES = Pattern.compile("(\\d+)\\.sidecar(\\.tmp)?");
  private static final byte[] MAGIC = "OGIVSIDE".getBytes(ISO_8859_1);
  private static final int VERSION = 1;

  private final Path folder;
  private final FilterOptions filter;

  public SidecarDirectory(Path database, FilterOptions filter) {
    folder = database.resolve(FOLDER);
    this.filter = filter;
  }

  public FilterOptions filter() {
    return filter;
  }

  /** The size of the file that holds a body of this size. */
  public static long fileBytes(byte[] body) {
    return MAGIC.length + Integer.BYTES + 4L * Long.BYTES + body.length + Integer.BYTES;
  }

  /** Returns the body of the table's sidecar, or null if it is missing, stale or damaged. */
  public byte @Nullable [] read(RocksTable table) {
    try {
      Path file = fileOf(table, "");
      if (Files.size(file) > Integer.MAX_VALUE / 2) {
        return null;
      }
      byte[] header = header(table).toArray();
      byte[] bytes = Files.readAllBytes(file);
      int end = bytes.length - Integer.BYTES;
      boolean intact =
          end >= header.length
              && Arrays.equals(header, 0, header.length, bytes, 0, header.length)
              && Bytes.getInt(bytes, end) == Bytes.checksum(bytes, 0, end);
      return intact ? Arrays.copyOfRange(bytes, header.length, end) : null;
    } catch (IOException e) {
      return null;
    }
  }

  public void write(RocksTable table, byte[] body) throws IOException {
    ByteSink sink = header(table);
    sink.put(body, 0, body.length);
    sink.putInt(Bytes.checksum(sink.array(), 0, sink.size()));
    if (!Files.isDirectory(folder)) {
      Files.createDirectory(folder);
    }
    Path partial = fileOf(table, ".tmp");
    try {
      Files.write(partial, sink.toArray());
      Disk.local().rename(partial, fileOf(table, ""));
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private ByteSink header(RocksTable table) throws IOException {
    // A session and a file number are unique. Tables from before RocksDB 6.24 lack them.
    boolean unique =
        !table.properties().text("rocksdb.creating.session.identity").isEmpty()
            && table.properties().number("rocksdb.original.file.number") != 0;
    ByteSink sink = new ByteSink();
    sink.put(MAGIC, 0, MAGIC.length);
    sink.putInt(VERSION);
    sink.putLong(table.fileBytes());
    sink.putLong(table.fingerprint());
    sink.putLong(unique ? 0 : Files.getLastModifiedTime(table.path()).to(TimeUnit.NANOSECONDS));
    sink.putLong(Double.doubleToLongBits(filter.falsePositiveRate()));
    return sink;
  }

  private Path fileOf(RocksTable table, String suffix) {
    return folder.resolve(numberOf(table.path().toString()) + ".sidecar" + suffix);
  }

  /** The digits of a table's name, which are unique within a database. */
  public static String numberOf(String tablePath) {
    int from = Math.max(tablePath.lastIndexOf('/'), tablePath.lastIndexOf('\\')) + 1;
    int dot = tablePath.indexOf('.', from);
    return tablePath.substring(from, dot < 0 ? tablePath.length() : dot);
  }

  /** Deletes the sidecars of all tables but those with these numbers, and any partial ones. */
  public void retain(Set<String> numbers) throws IOException {
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Matcher name = OUR_FILES.matcher(String.valueOf(file.getFileName()));
        if (name.matches() && (name.group(2) != null || !numbers.contains(name.group(1)))) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  /** Deletes every sidecar, then the folder and the database's directory if that empties them. */
  public static void destroy(Path database) throws IOException {
    new SidecarDirectory(database, FilterOptions.defaults()).retain(Set.of());
    for (Path directory : List.of(database.resolve(FOLDER), database)) {
      String[] left = directory.toFile().list();
      if (left != null && left.length == 0 && !Files.isSymbolicLink(directory)) {
        Files.delete(directory);
      }
    }
  }
}

package dev.ogive.rocksdb.internal.sidecar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ogive.rocksdb.LearnedOptions;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The sidecars of one database. They lie in a folder of its directory that RocksDB passes over, or
 * in a folder that is named after its path, under the directory that the options give.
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

  private final Path defaultFolder;
  private final Path folder;
  private final FilterOptions filter;

  /** Takes the database's real path. */
  public SidecarDirectory(Path database, LearnedOptions options) {
    defaultFolder = database.resolve(FOLDER);
    folder =
        options
            .sidecarDirectory()
            .map(root -> root.resolve(nameFor(database)))
            .orElse(defaultFolder);
    filter = options.filter();
  }

  /** A URI spells a path's bytes the same in every locale. It ends in a slash if it exists. */
  private static String nameFor(Path database) {
    String spelling = database.toUri().getRawPath().replaceFirst("/$", "");
    return HexFormat.of().toHexDigits(KeyHash.of(spelling.getBytes(ISO_8859_1)));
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
    if (!folder.equals(defaultFolder)) {
      Files.createDirectories(folder);
    } else if (!Files.isDirectory(folder)) {
      Files.createDirectory(folder); // A database directory that was deleted must stay so.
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
    deleteAllBut(numbers, folder);
    if (!folder.equals(defaultFolder)) {
      // An earlier open may have had the default options.
      deleteAllBut(Set.of(), defaultFolder);
      deleteIfEmpty(defaultFolder);
    }
  }

  private static void deleteAllBut(Set<String> numbers, Path folder) throws IOException {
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
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }

  /** Deletes every sidecar, and the folder if that empties it. */
  public void destroy() throws IOException {
    retain(Set.of());
    deleteIfEmpty(folder);
  }

  /** Leaves a link, and a directory that holds anything. */
  public static void deleteIfEmpty(Path directory) throws IOException {
    if (Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)
        && Disk.local().list(directory).isEmpty()) {
      Files.delete(directory);
    }
  }
}

package dev.ogive;

import static dev.ogive.table.KeyShape.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.TableWriter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/** What the tests of the store share. */
final class Stores {
  /** Runs background work inside the call that asked for it. */
  static final Executor AT_ONCE = Runnable::run;

  /** Leaves all work to the callers that need it. */
  static final Executor NEVER = task -> {};

  private Stores() {}

  static StoreOptions.Builder on(Executor executor) {
    return StoreOptions.builder().resources(SharedResources.builder().executor(executor).build());
  }

  /** Options under which a few thousand writes fill several levels. */
  static StoreOptions.Builder small(Executor executor) {
    return on(executor).memtableBytes(64 << 10).tableBytes(64 << 10);
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  /** A hundred bytes that depend on {@code seed}. */
  static byte[] value(long seed) {
    return Arrays.copyOf(number(seed), 100);
  }

  static void putRange(ColumnFamily family, long from, long to) {
    for (long i = from; i < to; i++) {
      family.put(number(i), value(i));
    }
  }

  static List<byte[]> keys(ReadView view, KeyRange range) {
    List<byte[]> keys = new ArrayList<>();
    try (Cursor cursor = view.scan(range)) {
      while (cursor.next()) {
        keys.add(cursor.key());
      }
    }
    return keys;
  }

  static int count(ReadView view) {
    return keys(view, KeyRange.all()).size();
  }

  /** Every entry as "key=value". */
  static List<String> texts(ReadView view) {
    List<String> rows = new ArrayList<>();
    try (Cursor cursor = view.scan(KeyRange.all())) {
      while (cursor.next()) {
        rows.add(new String(cursor.key(), UTF_8) + "=" + new String(cursor.value(), UTF_8));
      }
    }
    return rows;
  }

  static Path table(Path file, long from, long to, byte[] value) {
    try (TableWriter writer = TableWriter.create(file)) {
      for (long i = from; i < to; i++) {
        writer.put(number(i), value);
      }
      writer.finish();
    }
    return file;
  }

  static List<Path> files(Path directory, String suffix) {
    try (Stream<Path> paths = Files.list(directory)) {
      return paths.filter(path -> path.toString().endsWith(suffix)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Changes one byte of a file in place. A second call changes it back. */
  static void flip(Path file, long position) {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.seek(position);
      int intact = open.read();
      open.seek(position);
      open.write(intact ^ 0x41);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Closes a store, and leaves its directory as a kill just after a sync would have. */
  static void syncAndKill(Store store, Path directory) throws IOException {
    store.sync();
    Path image = copy(directory, Files.createTempDirectory(directory, ".image"));
    store.close();
    for (Path file : files(directory, "")) {
      if (Files.isRegularFile(file)) {
        Files.delete(file);
      }
    }
    for (Path file : files(image, "")) {
      Files.move(file, directory.resolve(file.getFileName()));
    }
    Files.delete(image);
  }

  /** Copies a store's files as a killed process would leave them. The lock file must stay shut. */
  static Path copy(Path directory, Path target) throws IOException {
    Files.createDirectories(target);
    for (Path file : files(directory, "")) {
      if (!file.endsWith("LOCK") && Files.isRegularFile(file)) {
        Files.copy(file, target.resolve(file.getFileName()));
      }
    }
    return target;
  }
}

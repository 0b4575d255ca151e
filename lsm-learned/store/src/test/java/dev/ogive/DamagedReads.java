package dev.ogive;

import static dev.ogive.table.KeyShape.number;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ogive.table.Compression;
import dev.ogive.table.Cursor;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.KeyRange;
import dev.ogive.table.KeyShape;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableReader;
import dev.ogive.table.TableWriter;
import dev.ogive.table.internal.io.MappedBytes;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A child JVM that damages open tables in every way, and reads them through the public API. Each
 * read must give the right answer or an {@link OgiveException}. The tables hold the even keys.
 */
final class DamagedReads {
  private static final int KEYS = 1200;
  private static final int SPARE_KEYS_FROM = 1 << 20;

  /** The kinds of page and value that are read in different ways. */
  enum Layout {
    DEFAULT(100, TableOptions.builder()),
    SMALL_VALUES(24, TableOptions.builder().pageBytes(1024)),
    LARGE_VALUES(100, TableOptions.builder()),
    LZ4(100, TableOptions.builder().compression(Compression.LZ4)),
    POINT_INDEX(100, TableOptions.builder().pointIndex(true)),
    LARGE_PAGES(300, TableOptions.builder().pageBytes(32 << 10));

    private final int valueBytes;

    @SuppressWarnings("ImmutableEnumChecker") // Options are immutable.
    private final TableOptions options;

    Layout(int valueBytes, TableOptions.Builder options) {
      this.valueBytes = valueBytes;
      // Without a filter, absent keys reach the pages too.
      this.options = options.filter(FilterOptions.builder().falsePositiveRate(1).build()).build();
    }
  }

  private final Layout layout;
  private final ReadMode mode;
  private final Random random = new Random(1);
  private final byte[][] values = new byte[KEYS][];
  private final Path home = Files.createTempDirectory(Path.of(""), "tables").toAbsolutePath();
  private final Path sound = home.resolve("sound");
  private final Path other = home.resolve("other");
  private int failures;

  private DamagedReads(Layout layout, ReadMode mode) throws IOException {
    this.layout = layout;
    this.mode = mode;
    write(other);
    write(sound);
  }

  /** Takes how often to read sound tables first, for the compiler's sake, and then layouts. */
  public static void main(String[] args) throws Exception {
    for (int i = 1; i < args.length; i++) {
      for (ReadMode mode : List.of(ReadMode.MAPPED, ReadMode.POSITIONAL)) {
        DamagedReads reads = new DamagedReads(Layout.valueOf(args[i]), mode);
        reads.warmUp(mode == ReadMode.MAPPED ? Integer.parseInt(args[0]) : 0);
        for (Damage damage : Damage.values()) {
          for (boolean readBefore : new boolean[] {false, true}) {
            try {
              reads.inReader(damage, readBefore);
              reads.inStore(damage, readBefore);
            } catch (AssertionError e) {
              throw new AssertionError(List.of(args[i], mode, damage, readBefore).toString(), e);
            }
          }
        }
        reads.whileTheFileShrinksAndGrows();
      }
    }
  }

  /** Every table that this writes has the same keys and lengths, and other values. */
  private void write(Path table) {
    try (TableWriter writer = TableWriter.create(table, layout.options)) {
      for (int key = 0; key < KEYS; key += 2) {
        int large = key == 400 ? 150_000 : 20_000;
        int length = layout == Layout.LARGE_VALUES && key % 100 == 0 ? large : layout.valueBytes;
        values[key] = Arrays.copyOf(KeyShape.bytes(random, length / 2), length);
        Arrays.fill(values[key], length / 2, length, (byte) 'x'); // For LZ4, and not zeros.
        writer.put(number(key), values[key]);
      }
      writer.finish();
    }
  }

  private void warmUp(int rounds) throws IOException {
    try (TableReader reader = TableReader.open(sound, mode, 0);
        Store store = open(Files.createTempDirectory(home, "store"))) {
      store.ingest(List.of(copyOfSound()));
      for (int round = 0; round < rounds; round++) {
        read(reader::get, reader::scan);
        read(store);
      }
    }
    assertEquals(0, failures);
  }

  private void inReader(Damage damage, boolean readBefore) throws IOException {
    Path table = copyOfSound();
    try (TableReader reader = TableReader.open(table, mode, 0)) {
      failures = 0;
      if (readBefore) {
        read(reader::get, reader::scan);
        assertEquals(0, failures);
      }
      damage.applyTo(table, other, random);
      read(reader::get, reader::scan);
      assertTrue(failures > 0 || damage.mayGoUnnoticed());
      // Large values come first in a file, and push all its pages to the end.
      boolean spared = damage.sparesTheStart() && layout != Layout.LARGE_VALUES;
      for (int key = 0; spared && key < 50; key++) {
        assertArrayEquals(values[key], reader.get(number(key)));
      }
      assertThrows(OgiveException.class, reader::verify);
    }
  }

  private void inStore(Damage damage, boolean readBefore) throws IOException {
    Path directory = Files.createTempDirectory(home, "store");
    try (Store store = open(directory)) {
      store.ingest(List.of(copyOfSound()));
      Path table = Stores.files(directory, ".sst").get(0);
      Stores.putRange(store, SPARE_KEYS_FROM, SPARE_KEYS_FROM + 10);
      store.put(number(2), values[2]); // So that a compaction must read the table.
      store.flush();
      failures = 0;
      if (readBefore) {
        read(store);
        assertEquals(0, failures);
      }
      damage.applyTo(table, other, random);
      read(store);
      assertTrue(failures > 0 || damage.mayGoUnnoticed());
      attempt(store::compact);
      assertTrue(Files.exists(table) || damage.mayGoUnnoticed(), "the damaged table is kept");
      read(store);
      for (int key = SPARE_KEYS_FROM; key < SPARE_KEYS_FROM + 10; key++) {
        assertArrayEquals(Stores.value(key), store.get(number(key)));
      }
    }
  }

  private void whileTheFileShrinksAndGrows() throws IOException {
    Path table = copyOfSound();
    List<byte[]> contents = List.of(Files.readAllBytes(other), Files.readAllBytes(sound));
    try (TableReader reader = TableReader.open(table, mode, 0);
        RandomAccessFile file = new RandomAccessFile(table.toFile(), "rw")) {
      CompletableFuture<?> reads =
          CompletableFuture.runAsync(
              () -> IntStream.range(0, 5).forEach(round -> read(reader::get, reader::scan)));
      while (!reads.isDone()) {
        file.setLength(random.nextInt(contents.get(0).length));
        file.seek(0);
        file.write(contents.get(random.nextInt(2)));
      }
      reads.join();
    }
  }

  private Store open(Path directory) {
    SharedResources uncached =
        SharedResources.builder().executor(Stores.NEVER).cacheBytes(0).maxOpenFiles(1).build();
    return new TestDisk()
        .withoutSyncs()
        .open(directory, StoreOptions.builder().resources(uncached).readMode(mode));
  }

  private Path copyOfSound() throws IOException {
    return Files.copy(sound, Files.createTempDirectory(home, "copy").resolve("table"));
  }

  private void read(Store store) {
    read(store::get, store::scan);
    ByteBuffer buffer = ByteBuffer.allocateDirect(150_000);
    gets(key -> store.multiGet(List.of(key)).get(0));
    gets(
        key -> {
          int length = store.get(key, buffer);
          byte[] value = length == Store.ABSENT ? null : new byte[length];
          if (value != null) {
            buffer.get(0, value);
          }
          return value;
        });
  }

  private void read(UnaryOperator<byte[]> get, Function<KeyRange, Cursor> scan) {
    gets(get);
    for (int from = 0; from < KEYS; from += KEYS / 6) {
      int first = from;
      int last = from + KEYS / 6 - 2;
      KeyRange range = KeyRange.between(number(first), number(last + 1));
      attempt(() -> scan(scan.apply(range), first, 2));
      attempt(() -> scan(scan.apply(range.reversed()), last, -2));
    }
  }

  private void gets(UnaryOperator<byte[]> get) {
    for (int i = 0; i < KEYS; i += 2) {
      int key = i;
      attempt(() -> assertArrayEquals(values[key], get.apply(number(key))));
      if (key % 10 == 0) {
        attempt(() -> assertNull(get.apply(number(key + 1))));
      }
    }
  }

  private void scan(Cursor opened, int first, int step) {
    try (Cursor cursor = opened) {
      for (int i = 0, key = first; i < KEYS / 12; i++, key += step) {
        assertTrue(cursor.next());
        assertArrayEquals(number(key), cursor.key());
        assertArrayEquals(values[key], cursor.value());
      }
      assertFalse(cursor.next());
    }
  }

  private void attempt(Runnable read) {
    try {
      read.run();
    } catch (OgiveException allowed) {
      failures++;
    }
    MappedBytes.deliverFault(); // An error that the read left pending would end the program here.
  }
}

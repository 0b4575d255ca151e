package dev.ogive.table;

import static dev.ogive.table.KeyShape.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What tables take in memory, and how large they can be. */
class TableSizeTest {
  private static final int HUGE_TABLE_KEYS = 150_000;

  @TempDir Path directory;

  private Path write(String name, List<byte[]> keys, TableOptions.Builder options) {
    Path path = directory.resolve(name);
    try (TableWriter writer = TableWriter.create(path, options.build())) {
      keys.forEach(key -> writer.put(key, new byte[100]));
      writer.finish();
    }
    return path;
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGNORMAL", "UUID_BYTES", "UUID_TEXT", "YCSB", "OUTLIERS", "LONGITUDES"})
  void theModelIsFarSmallerThanFences(KeyShape shape) {
    List<byte[]> keys = shape.sorted(60_000, 1);
    try (TableReader learned = TableReader.open(write("learned", keys, TableOptions.builder()));
        TableReader fences =
            TableReader.open(
                write("fences", keys, TableOptions.builder().index(IndexKind.FENCES)))) {
      assertThat(2 * learned.indexBytes()).isLessThan(fences.indexBytes());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LEARNED", "FENCES"})
  void reportedSizesAreWhatTheHeapHolds(IndexKind index) {
    FilterOptions none = FilterOptions.builder().falsePositiveRate(1).build();
    List<byte[]> keys = KeyShape.WORDS.sorted(150_000, 1);
    TableOptions.Builder options = TableOptions.builder().pageBytes(256).index(index);
    assertHeapMatches(write("filtered", keys, options));
    assertHeapMatches(write("bare", keys, options.filter(none)));
  }

  /** Each filter is a little over half of G1's smallest region, which it would take whole. */
  @Test
  @Tag("slow")
  void largeFiltersTakeWhatTheyReportInASmallHeap() throws IOException, InterruptedException {
    List<byte[]> keys = KeyShape.LOGNORMAL.sorted(600_000, 1);
    FilterOptions compact = FilterOptions.builder().compact(true).build();
    Path bloom = write("bloom", keys, TableOptions.builder());
    Path ribbon = write("ribbon", keys, TableOptions.builder().filter(compact));
    runQuietly("-Xmx256m", HeapCheck.class, bloom.toString(), ribbon.toString());
  }

  static final class HeapCheck {
    private HeapCheck() {}

    public static void main(String[] paths) {
      Arrays.stream(paths).map(Path::of).forEach(TableSizeTest::assertHeapMatches);
    }
  }

  private static void runQuietly(String heap, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(
                java,
                heap,
                "-XX:+UseG1GC",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).isEmpty();
    assertThat(process.waitFor()).isZero();
  }

  private static void assertHeapMatches(Path path) {
    TableReader.open(path).close();
    List<TableReader> readers = new ArrayList<>();
    long before = heapBytes();
    long reported = 0;
    for (int i = 0; i < 100; i++) {
      readers.add(TableReader.open(path));
      reported += readers.get(i).indexBytes() + readers.get(i).filterBytes();
    }
    assertThat(heapBytes() - before).isCloseTo(reported, withinPercentage(8));
    readers.forEach(TableReader::close);
  }

  private static long heapBytes() {
    System.gc();
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @Test
  @Tag("slow")
  void aSmallHeapWritesAndReadsATablePastTwoGibibytes() throws IOException, InterruptedException {
    Path path = directory.resolve("huge");
    runQuietly("-Xmx64m", TableSizeTest.class, path.toString());
    assertThat(Files.size(path)).isGreaterThan((1L << 31) + (1 << 26));

    for (ReadMode mode : List.of(ReadMode.MAPPED, ReadMode.POSITIONAL)) {
      try (TableReader reader = TableReader.open(path, mode, 0);
          Cursor cursor = reader.scan(KeyRange.all().reversed())) {
        for (int i = HUGE_TABLE_KEYS - 1; i >= 0; i -= mode == ReadMode.MAPPED ? 1 : 101) {
          assertThat(Arrays.equals(reader.get(number(i)), hugeTableValue(i))).isTrue();
        }
        assertThat(cursor.next()).isTrue();
        assertThat(cursor.key()).isEqualTo(number(HUGE_TABLE_KEYS - 1));
      }
    }
  }

  /** Every tenth value has a block of its own. */
  private static byte[] hugeTableValue(int i) {
    return ByteBuffer.allocate(i % 10 == 0 ? 25_000 : 14_000).putInt(i).putInt(13_996, i).array();
  }

  public static void main(String[] args) {
    try (TableWriter writer = TableWriter.create(Path.of(args[0]))) {
      for (int i = 0; i < HUGE_TABLE_KEYS; i++) {
        writer.put(number(i), hugeTableValue(i));
      }
      writer.finish();
    }
  }
}

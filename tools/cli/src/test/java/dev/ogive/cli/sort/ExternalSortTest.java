package dev.ogive.cli.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

class ExternalSortTest {
  @TempDir Path directory;

  /** The sizes reach, in turn: the heap only, the native buffer, spill files, and their merges. */
  @ParameterizedTest
  @org.junit.jupiter.params.provider.CsvSource({
    "16000000,0,0",
    "50000,16000000,0",
    "50000,300000,1",
    "2000,5000,1"
  })
  void equalsASortedMap(int chunkBytes, long bufferBytes, int leastFiles) throws IOException {
    Random random = new Random(chunkBytes);
    NavigableMap<byte[], byte[]> expected = new TreeMap<>(Arrays::compareUnsigned);
    try (ExternalSort sort = new ExternalSort(directory, chunkBytes, bufferBytes)) {
      for (int i = 0; i < 20_000; i++) {
        byte[] key = new byte[random.nextInt(i % 3 == 0 ? 40 : 8)];
        for (int at = Math.max(0, key.length - 7); at < key.length; at++) {
          key[at] = (byte) (random.nextInt(3) - 1);
        }
        byte[] value = new byte[i % 5000 == 0 ? 400_000 : random.nextInt(20)];
        random.nextBytes(value);
        sort.add(key, value);
        expected.put(key, value);
      }
      SortedEntries sorted = sort.finish();
      expected.forEach(
          (key, value) -> {
            assertThat(sorted.next()).isTrue();
            assertThat(sorted.key()).isEqualTo(key);
            assertThat(sorted.value()).isEqualTo(value);
          });
      assertThat(sorted.next()).isFalse();
      try (Stream<Path> files = Files.list(directory)) {
        assertThat(files.count()).isBetween((long) leastFiles, 40L * leastFiles);
      }
    }
  }
}

package dev.ogive.compatibility.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of format 1 have no checksums for single records, and are checked at every read too. */
class DamagedFormat1Test {
  @ParameterizedTest
  @ValueSource(
      strings = {"codec-none.sst", "large-pages.sst", "large-values.sst", "point-index.sst"})
  void aByteThatChangesAfterItWasReadIsNeverAnAnswer(String name, @TempDir Path directory)
      throws IOException {
    Path file =
        Files.copy(FixtureSet.named("v1").directory().resolve(name), directory.resolve(name));
    NavigableMap<byte[], byte[]> entries = Keys.noEntries();
    // Without a cache, whose checked copy of a large page would go on giving right answers.
    try (TableReader reader = TableReader.open(file, ReadMode.MAPPED, 0);
        RandomAccessFile damage = new RandomAccessFile(file.toFile(), "rw")) {
      try (Cursor cursor = reader.scan(KeyRange.all())) {
        while (cursor.next()) {
          entries.put(cursor.key(), cursor.value());
        }
      }
      assertThat(failedGets(reader, entries)).isZero();
      for (int position = 100; position < 3_000; position += 700) {
        flip(damage, position);
        assertThat(failedGets(reader, entries)).isPositive();
        flip(damage, position);
      }
    }
  }

  private static void flip(RandomAccessFile file, int position) throws IOException {
    file.seek(position);
    int present = file.read();
    file.seek(position);
    file.write(present ^ 1);
  }

  /** Every get that does not fail must be right. */
  private static int failedGets(TableReader reader, Map<byte[], byte[]> entries) {
    int failed = 0;
    for (Map.Entry<byte[], byte[]> entry : entries.entrySet()) {
      try {
        assertThat(reader.get(entry.getKey())).isEqualTo(entry.getValue());
      } catch (CorruptionException e) {
        failed++;
      }
    }
    return failed;
  }
}

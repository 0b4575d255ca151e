package dev.ogive.table.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.Compression;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.OpenFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads records alone, as a point index does. */
class PointRecordTest {
  private static final int STAMP = 77;

  @TempDir Path directory;
  private final PageEncoder encoder = new PageEncoder(Compression.NONE, true);
  private final Page page = new Page();
  private int length;

  @Test
  void onlyASizedValueIsReadAlone() throws IOException {
    byte[] key = {1, 2, 3};
    PendingEntries entries = new PendingEntries(true);
    entries.add(key, key.length, 7, 2, PageRecord.VALUE, 5);
    entries.add(key, key.length, 7, 1, PageRecord.TOMBSTONE, 0);
    entries.add(key, key.length, 7, 0, PageRecord.VALUE, 50);
    try (TableInput input = fileOf(entries)) {
      assertThat(readAlone(input, 0, STAMP, key)).isTrue();
      assertThat(page.record().valueLength()).isEqualTo(5);
      assertThat(page.record().sequence()).isEqualTo(2);
      assertThatThrownBy(() -> readAlone(input, 1, STAMP, key))
          .isInstanceOf(MalformedException.class);
      assertThatThrownBy(() -> readAlone(input, 0, STAMP + 1, key))
          .hasMessageContaining("checksum");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 9, 15, 16, 17, 24, 25, 127, 128, 200})
  void aRecordAnswersOnlyForItsKey(int keyLength) throws IOException {
    byte[] key = new byte[keyLength];
    new Random(keyLength).nextBytes(key);
    PendingEntries entries = new PendingEntries(true);
    int at = entries.add(key, keyLength, 7, 0, PageRecord.VALUE, 40);
    entries.bytes()[at + 39] = 9;
    try (TableInput input = fileOf(entries)) {
      assertThat(readAlone(input, 0, STAMP, key)).isTrue();
      assertThat(page.record().valueLength()).isEqualTo(40);
      assertThat(page.record().bytes()[page.record().valueAt() + 39]).isEqualTo((byte) 9);
      for (byte[] other : neighboursOf(key)) {
        assertThat(readAlone(input, 0, STAMP, other)).isFalse();
      }
    }
  }

  private boolean readAlone(TableInput input, int slot, int stamp, byte[] key) {
    int offset = encoder.offsetOf(slot);
    return page.readAlone(input, offset, length - offset, stamp, key, 10);
  }

  /** The key with any one byte changed, cut short, and run on into the record's version. */
  private static List<byte[]> neighboursOf(byte[] key) {
    List<byte[]> neighbours = new ArrayList<>();
    for (int i = 0; i < key.length; i++) {
      neighbours.add(key.clone());
      neighbours.get(i)[i] ^= 1;
    }
    neighbours.add(Arrays.copyOf(key, key.length - 1));
    byte[] longer = Arrays.copyOf(key, key.length + 1);
    longer[key.length] = PageRecord.SIZED_VALUE;
    neighbours.add(longer);
    return neighbours;
  }

  private TableInput fileOf(PendingEntries entries) throws IOException {
    byte[] bytes = encoder.encode(entries, 0, entries.count(), 0, STAMP).toArray();
    length = bytes.length;
    Path path = Files.write(directory.resolve("page"), Arrays.copyOf(bytes, length + Long.BYTES));
    return new TableInput(path, OpenFiles.hold(Disk.local(), path));
  }
}

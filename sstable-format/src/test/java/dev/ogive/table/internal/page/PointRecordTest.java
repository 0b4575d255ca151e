package dev.ogive.table.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.internal.bytes.ByteSink;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PointRecordTest {
  @Test
  void aRecordAnswersOnlyWhileItIsVisible() {
    byte[] key = {1, 2, 3};
    PendingEntries entries = new PendingEntries(true);
    entries.add(key, key.length, 7, 2, Page.VALUE, 5);
    entries.add(key, key.length, 7, 1, Page.TOMBSTONE, 0);
    entries.add(key, key.length, 7, 0, Page.VALUE, 50);
    ByteBuffer page = pageOf(entries);
    int record = Page.record(page, -Block.PAYLOAD, 0);

    assertThat(Page.foundLength(PointRecord.find(page, record, key, 2, 2))).isEqualTo(5);
    assertThat(PointRecord.find(page, record, key, 1, 0)).isEqualTo(Page.ABSENT);
    assertThat(PointRecord.find(page, record, key, 9, 3)).isEqualTo(Page.ABSENT);
    int tombstone = Page.record(page, -Block.PAYLOAD, 1);
    assertThat(PointRecord.find(page, tombstone, key, 9, 0)).isEqualTo(Page.ABSENT);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 9, 15, 16, 17, 24, 25, 127, 128, 200})
  void aRecordAnswersOnlyForItsKey(int keyLength) {
    byte[] key = new byte[keyLength];
    new Random(keyLength).nextBytes(key);
    PendingEntries entries = new PendingEntries(true);
    int at = entries.add(key, keyLength, 7, 0, Page.VALUE, 40);
    entries.bytes()[at] = 9;
    ByteBuffer page = pageOf(entries);
    int record = Page.record(page, -Block.PAYLOAD, 0);

    assertThat(PointRecord.shape(page, record)).isEqualTo(PointIndex.shapeOf(1, 40));
    assertThat(page.get(PointRecord.valueAt(record, keyLength, 1))).isEqualTo((byte) 9);
    assertThat(PointRecord.hasKey(page, record, key)).isTrue();
    for (byte[] other : neighboursOf(key)) {
      assertThat(PointRecord.find(page, record, other, 9, 0)).isEqualTo(Page.ABSENT);
    }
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
    longer[key.length] = Page.SIZED_VALUE;
    neighbours.add(longer);
    return neighbours;
  }

  private static ByteBuffer pageOf(PendingEntries entries) {
    ByteSink out = new ByteSink();
    entries.encodePage(0, entries.count(), false, out);
    out.reserve(Long.BYTES);
    return ByteBuffer.wrap(out.array()).order(ByteOrder.LITTLE_ENDIAN);
  }
}

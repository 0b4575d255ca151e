package dev.ogive.table.internal.page;

import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.model.Position;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PointIndexTest {
  @ParameterizedTest
  @ValueSource(ints = {1_000, 5_000, 40_000, 130_000, 600_000, 1_100_000})
  void nearlyEveryHintIsRightForUnderSixBytesAKey(int keys) {
    long[] hashes = new Random(keys).longs(keys).toArray();
    PointIndex.Builder builder = new PointIndex.Builder();
    for (int i = 0; i < keys; i++) {
      builder.add(hashes[i], i / 32, i % 32, i % 32 * 128, 4096);
    }
    ByteSink out = new ByteSink();
    builder.writeTo(out);
    PointIndex index = PointIndex.read(new ByteSource(out.toArray()));
    int right = 0;
    for (int i = 0; i < keys; i++) {
      int hint = index.hint(hashes[i]);
      long position = index.position(hint);
      boolean placed = Position.within(position, 32) == i % 32 && index.slot(hint) == i % 32;
      right += placed && Position.page(position) == i / 32 ? 1 : 0;
    }
    assertThat(right).isGreaterThan(keys - keys / 100);
    assertThat(index.memoryBytes()).isLessThanOrEqualTo(6L * keys);
  }

  @Test
  void aWrongHintNeverFindsAnOlderVersion() {
    byte[] key = text("key");
    PendingEntries entries = new PendingEntries();
    entries.add(key, key.length, 7, 2, Page.VALUE, 5);
    entries.add(key, key.length, 7, 1, Page.VALUE, 9);
    ByteSink out = new ByteSink();
    entries.encodePage(0, 2, false, out);
    ByteBuffer page = ByteBuffer.wrap(out.array()).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(Page.foundLength(Page.findAt(page, -Block.PAYLOAD, 0, key, 9, 0))).isEqualTo(5);
    assertThat(Page.findAt(page, -Block.PAYLOAD, 1, key, 9, 0)).isEqualTo(Page.ABSENT);
    assertThat(Page.findAt(page, -Block.PAYLOAD, 2, key, 9, 0)).isEqualTo(Page.ABSENT);
  }
}

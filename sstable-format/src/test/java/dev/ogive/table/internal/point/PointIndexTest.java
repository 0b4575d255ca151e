package dev.ogive.table.internal.point;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.KeyHash;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointIndexTest {
  private static final int RECORD_BYTES = 120;

  @ParameterizedTest
  @ValueSource(ints = {9000, 100_000, 560_000})
  void aCellHoldsItsRecordInUnderSixBytesAKey(int keys) {
    long[] hashes = new Random(keys).longs(keys).toArray();
    PointIndex index = indexOf(hashes);
    for (int i = 0; i < keys; i++) {
      assertEquals(offset(i), index.record(hashes[i]));
    }
    assertThat(index.memoryBytes()).isLessThanOrEqualTo(6L * keys);
  }

  @Test
  void everySmallTablePlacesItsKeysAndSendsOthersOnlyToTheStartOfARecord() {
    Random random = new Random(2);
    for (int keys = 0; keys < 400; keys++) {
      long[] hashes = random.longs(keys).toArray();
      PointIndex index = indexOf(hashes);
      for (int i = 0; i < keys; i++) {
        assertEquals(offset(i), index.record(hashes[i]), keys + " keys");
      }
      for (int i = 0; i < 200; i++) {
        int record = index.record(random.nextLong());
        assertTrue(record % RECORD_BYTES == 0 && record <= keys * RECORD_BYTES);
      }
    }
  }

  static Stream<Named<IntFunction<byte[]>>> regularKeys() {
    return Stream.of(
        Named.of("dense ids", i -> longs(i)),
        Named.of("ids in the high bytes", i -> longs((long) i << 40)),
        Named.of("multiples of 1000", i -> longs(1_700_000_000_000L + 1000L * i)),
        Named.of("a fixed first half", i -> longs(0, i)),
        Named.of("a fixed last half", i -> longs(i, -1)),
        Named.of("little-endian ids first", i -> longs(Long.reverseBytes(i), Long.reverseBytes(7))),
        Named.of("a grid", i -> longs(i / 256, i % 256)),
        Named.of("equal halves", i -> longs(i, i)),
        Named.of("decimal text", i -> ("user" + (1_000_000 + i)).getBytes(UTF_8)));
  }

  @ParameterizedTest
  @MethodSource("regularKeys")
  void regularKeysHashWellEnoughToNeedNoMoreRoomThanRandomOnes(IntFunction<byte[]> keyOf) {
    int keys = 100_000;
    long[] hashes = IntStream.range(0, keys).mapToObj(keyOf).mapToLong(KeyHash::of).toArray();
    PointIndex index = indexOf(hashes);

    assertThat(IntStream.range(0, keys).filter(i -> index.record(hashes[i]) != offset(i)).count())
        .isLessThanOrEqualTo(keys / 1000);
    assertThat(index.memoryBytes())
        .isLessThan(indexOf(new Random(3).longs(keys).toArray()).memoryBytes() * 105 / 100);
  }

  @Test
  void keysThatShareAHashOrLieTooFarInAreLeftToTheModel() {
    PointIndexBuilder builder = new PointIndexBuilder();
    for (int i = 1; i <= 1000; i++) {
      builder.add(7, i);
    }
    builder.add(Long.MIN_VALUE, PointIndex.MAX_OFFSET);
    builder.add(Long.MAX_VALUE, PointIndex.MAX_OFFSET + 1L);
    PointIndex index = readBack(builder);

    assertEquals(PointIndex.MAX_OFFSET, index.record(Long.MIN_VALUE));
    assertEquals(PointIndex.NO_RECORD, index.record(Long.MAX_VALUE));
    assertEquals(PointIndex.NO_RECORD, index.record(7));
    assertThat(index.memoryBytes()).isLessThanOrEqualTo(6 * 1001);
  }

  private static byte[] longs(long... numbers) {
    ByteBuffer key = ByteBuffer.allocate(Long.BYTES * numbers.length);
    key.asLongBuffer().put(numbers);
    return key.array();
  }

  private static int offset(int key) {
    return (key + 1) * RECORD_BYTES;
  }

  private static PointIndex indexOf(long[] hashes) {
    PointIndexBuilder builder = new PointIndexBuilder();
    for (int i = 0; i < hashes.length; i++) {
      builder.add(hashes[i], offset(i));
    }
    return readBack(builder);
  }

  private static PointIndex readBack(PointIndexBuilder builder) {
    ByteSink out = new ByteSink();
    builder.writeTo(out);
    return PointIndex.read(new ByteSource(out.toArray()));
  }
}

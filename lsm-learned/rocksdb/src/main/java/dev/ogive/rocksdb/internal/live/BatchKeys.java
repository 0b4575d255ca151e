package dev.ogive.rocksdb.internal.live;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a write batch, read from its serialized form.
 *
 * <pre>
 * batch:  sequence number (8 bytes) | count (4) | records
 * record: type | [family id] | key | [value, operand or end of the range]
 * </pre>
 */
final class BatchKeys {
  private static final int DELETION = 0x0;
  private static final int VALUE = 0x1;
  private static final int MERGE = 0x2;
  private static final int LOG_DATA = 0x3;
  private static final int FAMILY_DELETION = 0x4;
  private static final int FAMILY_VALUE = 0x5;
  private static final int FAMILY_MERGE = 0x6;
  private static final int SINGLE_DELETION = 0x7;
  private static final int FAMILY_SINGLE_DELETION = 0x8;
  private static final int FAMILY_RANGE_DELETION = 0xE;
  private static final int RANGE_DELETION = 0xF;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record DeletedRange(TrackedFamily family, byte[] from, byte[] to) {}

  private final TrackedFamily[] families;
  private final long[] hashes;
  private final List<DeletedRange> ranges = new ArrayList<>(0);
  private int keys;

  private BatchKeys(int operations) {
    families = new TrackedFamily[operations];
    hashes = new long[operations];
  }

  /** What parsing takes beside the batch's bytes: a hash and a reference for each operation. */
  static long heapBytes(int operations) {
    return 2L * Long.BYTES * Integer.toUnsignedLong(operations);
  }

  /** Returns null if the batch has a record or a column family that is not known. */
  static @Nullable BatchKeys parse(byte[] batch, TrackedFamilies known) {
    try {
      ByteSource source = new ByteSource(batch);
      source.skip(Long.BYTES);
      int operations = source.getInt();
      MalformedException.check(operations >= 0 && operations <= batch.length, "it is miscounted");
      BatchKeys parsed = new BatchKeys(operations);
      while (source.remaining() > 0) {
        parsed.readRecord(source, batch, known);
      }
      return parsed.operations() == operations ? parsed : null;
    } catch (MalformedException e) {
      return null;
    }
  }

  private void readRecord(ByteSource source, byte[] batch, TrackedFamilies known) {
    int type = source.getU8();
    if (type == LOG_DATA) {
      source.skip(source.getCount(1));
      return;
    }
    int id =
        switch (type) {
          case DELETION, VALUE, MERGE, SINGLE_DELETION, RANGE_DELETION -> 0;
          case FAMILY_DELETION,
              FAMILY_VALUE,
              FAMILY_MERGE,
              FAMILY_SINGLE_DELETION,
              FAMILY_RANGE_DELETION ->
              (int) source.getVarint();
          default -> throw new MalformedException("it has a record of type " + type);
        };
    TrackedFamily family = known.withId(id);
    if (family == null || keys == hashes.length) {
      throw new MalformedException("it has a record that cannot be placed");
    }
    if (type == RANGE_DELETION || type == FAMILY_RANGE_DELETION) {
      ranges.add(new DeletedRange(family, source.getSized(), source.getSized()));
      return;
    }
    int keyBytes = source.getCount(1);
    families[keys] = family;
    hashes[keys++] = KeyHash.of(batch, source.skip(keyBytes), keyBytes);
    if (type == VALUE || type == MERGE || type == FAMILY_VALUE || type == FAMILY_MERGE) {
      source.skip(source.getCount(1));
    }
  }

  int operations() {
    return keys + ranges.size();
  }

  void record(long sequence) {
    for (int i = 0; i < keys; i++) {
      families[i].recordKey(hashes[i], sequence);
    }
    for (DeletedRange range : ranges) {
      range.family.recordRange(range.from, range.to, sequence);
    }
  }
}

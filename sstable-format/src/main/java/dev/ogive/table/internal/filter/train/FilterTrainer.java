package dev.ogive.table.internal.filter.train;

import dev.ogive.table.FilterOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.filter.Segment;
import java.util.Arrays;
import java.util.List;

/**
 * Takes a table's keys, and makes its filter section. It works on one segment of the keys at a
 * time, so that beside the finished bytes it holds a bounded amount, however large the table.
 */
public final class FilterTrainer {
  private static final int SEGMENT_KEYS = 1 << 20;
  private static final int SEGMENT_KEY_BYTES = 15 << 20;
  private static final int SEGMENT_OVERHEAD_BYTES = 256;

  // A long run of dense ids keeps its bitmap when other keys follow. Each cut slows every probe.
  private static final int MIN_ID_RUN_KEYS = 1 << 14;
  private static final int MAX_ID_RUN_CUTS = 3;

  private final FilterOptions options;
  private final List<byte[]> nonKeys;
  private final int segmentKeys;
  private final int segmentKeyBytes;
  private final ByteSink section = new ByteSink();
  private SegmentBuilder builder;
  private long expectedKeys;
  private int segments;
  private int idRunCuts;

  /** {@code nonKeys} are look-ups that missed. They may repeat, lie out of range, or be keys. */
  public FilterTrainer(FilterOptions options, List<byte[]> nonKeys) {
    this(options, nonKeys, SEGMENT_KEYS, SEGMENT_KEY_BYTES);
  }

  FilterTrainer(FilterOptions options, List<byte[]> nonKeys, int segmentKeys, int segmentKeyBytes) {
    this.options = options;
    this.nonKeys = List.copyOf(nonKeys);
    this.segmentKeys = segmentKeys;
    this.segmentKeyBytes = segmentKeyBytes;
    builder = new SegmentBuilder(options, this.nonKeys);
  }

  /** A guess at the number of keys, which saves growing arrays step by step. */
  public void expect(long keys) {
    expectedKeys = keys;
    builder.expect((int) Math.max(0, Math.min(keys, segmentKeys)));
  }

  /** Takes each distinct key once, in ascending order, with its {@code KeyHash}. */
  public void add(byte[] bytes, int offset, int length, long hash) {
    if (builder.size() == segmentKeys) {
      cutBefore(builder.smallest(), bytes, offset, length);
    } else if (builder.heldKeyBytes() >= segmentKeyBytes) {
      Segment better = builder.betterThanPlain(SEGMENT_OVERHEAD_BYTES + length, true);
      if (better == null) {
        builder.forgetKeys();
      } else {
        cutBefore(better, bytes, offset, length);
      }
    } else if (builder.endsDenseIds(bytes, offset, length)) {
      endDenseIds(bytes, offset, length);
    }
    builder.add(bytes, offset, length, hash);
  }

  private void endDenseIds(byte[] bytes, int offset, int length) {
    Segment bitmap =
        builder.size() >= MIN_ID_RUN_KEYS && idRunCuts < MAX_ID_RUN_CUTS
            ? builder.betterThanPlain(SEGMENT_OVERHEAD_BYTES + length, false)
            : null;
    if (bitmap == null) {
      builder.forgetIds();
    } else {
      idRunCuts++;
      cutBefore(bitmap, bytes, offset, length);
    }
  }

  private void cutBefore(Segment finished, byte[] bytes, int offset, int length) {
    builder.writeChecked(finished, section);
    segments++;
    section.putSized(Arrays.copyOfRange(bytes, offset, offset + length));
    long left = expectedKeys - builder.size();
    builder = new SegmentBuilder(options, nonKeys);
    expect(left);
  }

  /** Returns the section that {@link KeyFilter#read} parses. Every key has passed through it. */
  public byte[] finish() {
    builder.writeChecked(builder.smallest(), section);
    section.putInt(segments + 1);
    return section.toArray();
  }
}

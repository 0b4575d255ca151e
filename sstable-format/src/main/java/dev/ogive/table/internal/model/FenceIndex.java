package dev.ogive.table.internal.model;

import dev.ogive.table.IndexKind;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import java.util.Arrays;
import java.util.List;

/**
 * Finds a key's place among boundaries that the model did not choose. The model predicts a bucket,
 * stored bounds give that bucket's few fences, and comparing with them settles the answer.
 */
public final class FenceIndex {
  /** Up to here, searching every fence is as quick as a prediction. */
  private static final int MAX_FENCES_WITHOUT_MODEL = 256;

  private static final int FENCES_PER_BUCKET = 8;

  private final byte[] fences;
  private final byte[] model;
  private final int[] bucketStarts;

  private FenceIndex(byte[] fences, byte[] model, int[] bucketStarts) {
    this.fences = fences;
    this.model = model;
    this.bucketStarts = bucketStarts;
  }

  /** Indexes fences that are sorted and distinct. */
  public static FenceIndex build(List<byte[]> fences) {
    return build(fences, fences.size() > MAX_FENCES_WITHOUT_MODEL);
  }

  static FenceIndex build(List<byte[]> fences, boolean withModel) {
    for (int i = 1; i < fences.size(); i++) {
      if (Arrays.compareUnsigned(fences.get(i - 1), fences.get(i)) >= 0) {
        throw new IllegalArgumentException("Fence " + i + " does not sort after the one before it");
      }
    }
    if (!withModel) {
      return new FenceIndex(fenceNode(fences), new byte[0], new int[0]);
    }
    TrainingKeys keys =
        new TrainingKeys(Math.max(FENCES_PER_BUCKET, 2 * fences.size() / SplineNode.MAX_PAGES));
    for (int i = 0; i < fences.size(); i++) {
      byte[] fence = fences.get(i);
      keys.add(fence, 0, fence.length, i == 0 ? 0 : shared(fences.get(i - 1), fence), 1);
    }
    ByteSink out = new ByteSink();
    int[] bucketStarts = new int[NodeTrainer.train(keys, IndexKind.LEARNED, out).pages() + 1];
    byte[] model = out.toArray();
    for (byte[] fence : fences) {
      bucketStarts[bucket(model, fence) + 1]++;
    }
    for (int i = 1; i < bucketStarts.length; i++) {
      bucketStarts[i] += bucketStarts[i - 1];
    }
    return new FenceIndex(fenceNode(fences), model, bucketStarts);
  }

  private static byte[] fenceNode(List<byte[]> fences) {
    int depth = fences.isEmpty() ? 0 : shared(fences.get(0), fences.get(fences.size() - 1));
    ByteSink joined = new ByteSink();
    int[] starts = new int[fences.size()];
    int[] ends = new int[fences.size()];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = joined.size() + depth;
      joined.put(fences.get(i), 0, fences.get(i).length);
      ends[i] = joined.size();
    }
    ByteSink out = new ByteSink();
    Node.writeHeader(out, Node.FENCES, fences.size(), joined.array(), 0, depth);
    FenceNode.writeBody(out, joined.array(), starts, ends);
    return out.toArray();
  }

  private static int shared(byte[] a, byte[] b) {
    return Bytes.commonPrefix(a, 0, a.length, b, 0, b.length);
  }

  private static int bucket(byte[] model, byte[] key) {
    return Position.page(Node.predict(model, 0, key, 0, key.length, null));
  }

  /** The index of the last fence at or below {@code key}, or -1 if there is none. */
  public int floor(byte[] key) {
    int count = size();
    int order = Node.comparePrefix(fences, 0, key, 0, key.length);
    if (order != 0) {
      return order < 0 ? -1 : count - 1;
    }
    int low = 0;
    int high = count;
    if (model.length > 0) {
      int bucket = bucket(model, key);
      low = bucketStarts[bucket];
      high = bucketStarts[bucket + 1];
    }
    int depth = Node.prefixLength(fences, 0);
    int body = Node.body(fences, 0);
    return FenceNode.rank(fences, body, count, low, high, key, depth, key.length) - 1;
  }

  public int size() {
    return Node.count(fences, 0);
  }

  public long memoryBytes() {
    return HeapSize.ofObject(12)
        + HeapSize.ofArray(fences.length, 1)
        + HeapSize.ofArray(model.length, 1)
        + HeapSize.ofArray(bucketStarts.length, Integer.BYTES);
  }

  public void writeTo(ByteSink out) {
    out.putSized(fences);
    out.putSized(model);
    out.putVarint(bucketStarts.length);
    for (int start : bucketStarts) {
      out.putInt(start);
    }
  }

  /** Checks the framing. With damaged nodes inside it, {@link #floor} may throw, but will end. */
  public static FenceIndex read(ByteSource in) {
    byte[] fences = in.getSized();
    byte[] model = in.getSized();
    int[] bucketStarts = new int[in.getCount(Integer.BYTES)];
    Arrays.setAll(bucketStarts, i -> in.getInt());
    MalformedException.check(fences.length >= Node.HEADER_BYTES, "the fences are cut short");
    FenceIndex index = new FenceIndex(fences, model, bucketStarts);
    MalformedException.check(
        index.size() >= 0 && index.size() <= fences.length / Long.BYTES, "the fence count is off");
    return index;
  }
}

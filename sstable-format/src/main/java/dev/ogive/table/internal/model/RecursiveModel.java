package dev.ogive.table.internal.model;

import dev.ogive.table.IndexKind;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A table's recursive model index. The root picks a partition, and that partition's tree of {@link
 * Node}s predicts the page. Partitions hold equal weight, so no outlier can crowd keys into one.
 */
public final class RecursiveModel {
  private final FenceIndex root;

  /** For each partition, the offset of its top node and then its first page. */
  private final int[] partitions;

  private final byte[] nodes;

  private RecursiveModel(FenceIndex root, int[] partitions, byte[] nodes) {
    this.root = root;
    this.partitions = partitions;
    this.nodes = nodes;
  }

  /** The {@link Position} of any key. The model must have at least one partition. */
  public long predict(byte[] key) {
    int entry = 2 * (root.floor(key) + 1);
    return Position.startOf(partitions[entry + 1])
        + Node.predict(nodes, partitions[entry], key, 0, key.length, null);
  }

  /** The stages of {@link #predict}, from the root down. */
  public List<ModelStep> explain(byte[] key) {
    int partition = root.floor(key) + 1;
    int firstPage = partitions[2 * partition + 1];
    int top = partitions[2 * partition];
    List<ModelStep> trace = new ArrayList<>();
    Node.predict(nodes, top, key, 0, key.length, trace);
    trace.replaceAll(step -> step.shiftedBy(firstPage));
    int pages = Node.pages(nodes, top);
    trace.add(0, new ModelStep("root", 0, partition, partitions.length / 2, firstPage, pages));
    return trace;
  }

  public long memoryBytes() {
    return HeapSize.ofObject(12)
        + root.memoryBytes()
        + HeapSize.ofArray(partitions.length, Integer.BYTES)
        + HeapSize.ofArray(nodes.length, 1);
  }

  public static RecursiveModel read(ByteSource in) {
    FenceIndex root = FenceIndex.read(in);
    int[] partitions = new int[2 * in.getCount(2 * Integer.BYTES)];
    Arrays.setAll(partitions, i -> in.getInt());
    MalformedException.check(
        root.size() == Math.max(0, partitions.length / 2 - 1), "the root misses a partition");
    return new RecursiveModel(root, partitions, in.getSized());
  }

  /** Trains a model one partition at a time, so that a writer holds only one in memory. */
  public static final class Trainer {
    private final IndexKind kind;
    private final List<byte[]> separators = new ArrayList<>();
    private final ByteSink partitions = new ByteSink();
    private final ByteSink nodes = new ByteSink();
    private ModelShape shape = ModelShape.EMPTY;
    private int lastTop;

    public Trainer(IndexKind kind) {
      this.kind = kind;
    }

    /** Trains the next partition, whose pages start at {@code firstPage}; returns their count. */
    public int addPartition(TrainingKeys keys, int firstPage) {
      if (partitions.size() > 0) {
        separators.add(Arrays.copyOf(keys.bytes(), keys.separatorLength(0)));
      }
      lastTop = nodes.size();
      partitions.putInt(lastTop);
      partitions.putInt(firstPage);
      ModelShape trained = NodeTrainer.train(keys, kind, nodes);
      shape = shape.plus(trained);
      return trained.pages();
    }

    /** A key's {@link Position} within the last partition, from the bytes that readers will get. */
    public long predictInLastPartition(byte[] key, int from, int to) {
      return Node.predict(nodes.array(), lastTop, key, from, to, null);
    }

    public ModelShape shape() {
      return shape.under(0, 0);
    }

    public void writeTo(ByteSink out) {
      (kind == IndexKind.FENCES
              ? FenceIndex.build(separators, false)
              : FenceIndex.build(separators))
          .writeTo(out);
      out.putVarint(partitions.size() / (2 * Integer.BYTES));
      out.put(partitions.array(), 0, partitions.size());
      out.putSized(nodes.toArray());
    }
  }
}

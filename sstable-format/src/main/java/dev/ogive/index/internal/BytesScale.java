package dev.ogive.index.internal;

import dev.ogive.table.IndexKind;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.model.RecursiveModel;
import dev.ogive.table.internal.model.TrainingKeys;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns a string into a model's code: the eight bytes after the common prefix or, under a spline or
 * histogram, the prediction of the tables' own model, which looks as deep into keys as it must.
 */
final class BytesScale {
  private static final int PARTITION_PAGES = 128;

  private final byte[] prefixOwner;
  private final int prefixLength;
  private final @Nullable RecursiveModel deep;

  BytesScale(byte[][] keys, Recipe recipe) {
    int outliers = CodedKeys.outliers(keys.length);
    prefixOwner = keys[outliers];
    prefixLength = shared(prefixOwner, keys[keys.length - 1 - outliers]);
    ModelFamily.Kind root = recipe.root().kind();
    deep =
        root == ModelFamily.Kind.SPLINE || root == ModelFamily.Kind.HISTOGRAM
            ? train(keys, Math.max(4, keys.length / recipe.leaves()))
            : null;
  }

  private static int shared(byte[] a, byte[] b) {
    return Bytes.commonPrefix(a, 0, a.length, b, 0, b.length);
  }

  private static RecursiveModel train(byte[][] keys, int pageKeys) {
    RecursiveModel.Trainer trainer = new RecursiveModel.Trainer(IndexKind.LEARNED);
    TrainingKeys partition = new TrainingKeys(pageKeys);
    int pages = 0;
    for (int i = 0; i < keys.length; i++) {
      int shared = i == 0 ? 0 : shared(keys[i - 1], keys[i]);
      if (i > 0 && shared == keys[i].length) {
        partition.addWeight(1);
        continue;
      }
      if (partition.totalWeight() >= (long) PARTITION_PAGES * pageKeys) {
        pages += trainer.addPartition(partition, pages);
        partition.clear();
      }
      partition.add(keys[i], 0, keys[i].length, shared, 1);
    }
    trainer.addPartition(partition, pages);
    ByteSink model = new ByteSink();
    trainer.writeTo(model);
    return RecursiveModel.read(new ByteSource(model.toArray()));
  }

  double code(byte[] key) {
    if (deep != null) {
      return (double) deep.predict(key);
    }
    int skipped = prefixLength;
    int order =
        Arrays.compareUnsigned(key, 0, Math.min(skipped, key.length), prefixOwner, 0, skipped);
    long head = order == 0 ? Bytes.head(key, skipped, key.length) : order < 0 ? 0 : -1;
    return (double) (head >>> 1);
  }

  CodedKeys coded(byte[][] keys) {
    return new CodedKeys() {
      @Override
      public int count() {
        return keys.length;
      }

      @Override
      public double code(int position) {
        return BytesScale.this.code(keys[position]);
      }

      @Override
      public byte[] bytes(int position) {
        return keys[position];
      }

      @Override
      public boolean repeats(int position) {
        return position > 0 && Arrays.equals(keys[position - 1], keys[position]);
      }

      @Override
      public int sharedBytes() {
        return prefixLength;
      }
    };
  }

  long memoryBytes() {
    return HeapSize.ofObject(12) + (deep == null ? 0 : deep.memoryBytes());
  }
}

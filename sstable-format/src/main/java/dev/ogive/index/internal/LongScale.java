package dev.ogive.index.internal;

import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.model.family.Model;

/** Turns a long into a model's code: its distance from a low key, taken before any rounding. */
record LongScale(long low, long high, int shift) {
  static final long MEMORY_BYTES = HeapSize.ofObject(20);

  /** Ignores the keys at each end if they take up most of the range. */
  static LongScale of(long[] keys) {
    int outliers = CodedKeys.outliers(keys.length);
    long low = keys[outliers];
    long high = keys[keys.length - 1 - outliers];
    double span = (double) high - (double) low;
    low = (double) low - (double) keys[0] > span / 8 ? low : keys[0];
    high = (double) keys[keys.length - 1] - (double) high > span / 8 ? high : keys[keys.length - 1];
    return new LongScale(low, high, high - low < 0 ? 1 : 0);
  }

  double code(long key) {
    return (double) ((Math.min(Math.max(key, low), high) - low) >>> shift);
  }

  CodedKeys coded(long[] keys) {
    return new CodedKeys() {
      @Override
      public int count() {
        return keys.length;
      }

      @Override
      public double code(int position) {
        return LongScale.this.code(keys[position]);
      }

      @Override
      public byte[] bytes(int position) {
        return Model.NO_BYTES;
      }

      @Override
      public boolean repeats(int position) {
        return position > 0 && keys[position - 1] == keys[position];
      }

      @Override
      public int sharedBytes() {
        return 0;
      }
    };
  }
}

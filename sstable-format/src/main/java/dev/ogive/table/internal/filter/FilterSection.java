package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.HeapSize;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;

/** A table's filter section: a kind, the expected rate, and the filter. */
record FilterSection(BlockedBloom bloom, float rate) implements KeyFilter {
  static final int BLOOM = 1;

  static KeyFilter read(byte[] section) {
    ByteSource source = new ByteSource(section);
    int kind = source.getU8();
    if (kind != BLOOM) {
      throw new UnknownFeatureException("filter kind " + kind);
    }
    float rate = Float.intBitsToFloat(source.getInt());
    BlockedBloom bloom = BlockedBloom.read(source);
    MalformedException.check(source.remaining() == 0, "bytes follow the filter");
    return new FilterSection(bloom, rate);
  }

  @Override
  public boolean mayContain(byte[] key, long hash) {
    return bloom.mayContain(hash);
  }

  @Override
  public long memoryBytes() {
    return HeapSize.ofObject(8) + bloom.memoryBytes();
  }

  @Override
  public FilterReport report() {
    return new FilterReport("bloom", "no model was trained", rate, 0);
  }
}

package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;

/** The filter of no keys, or the one that lets everything pass. Neither takes memory. */
public final class ConstantFilter implements HashFilter {
  static final int EMPTY_KIND = 0;
  static final int OPEN_KIND = 1;
  public static final ConstantFilter EMPTY = new ConstantFilter(false);
  public static final ConstantFilter OPEN = new ConstantFilter(true);

  private final boolean passes;

  private ConstantFilter(boolean passes) {
    this.passes = passes;
  }

  @Override
  public boolean mayContain(long hash) {
    return passes;
  }

  @Override
  public String name() {
    return passes ? "none" : "empty";
  }

  @Override
  public long memoryBytes() {
    return 0;
  }

  @Override
  public void write(ByteSink sink) {
    sink.putByte(passes ? OPEN_KIND : EMPTY_KIND);
  }
}

package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;

/** One kind of filter, over the keys of one {@link Segment}. */
public interface Filter {
  boolean mayContain(byte[] bytes, int from, int to, long hash);

  String name();

  long memoryBytes();

  /** Writes the filter's kind, then its contents. */
  void write(ByteSink sink);

  static Filter read(ByteSource source) {
    int kind = source.getU8();
    return switch (kind) {
      case IdBitmap.KIND -> IdBitmap.read(source);
      case RegionFilter.KIND -> RegionFilter.read(source);
      case ModelHashFilter.KIND -> ModelHashFilter.read(source);
      default -> HashFilter.read(kind, source);
    };
  }
}

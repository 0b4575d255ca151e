package dev.ogive.table.internal.filter;

import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.UnknownFeatureException;

/** A filter that looks only at the hash, so that its rate is the same for any absent keys. */
public interface HashFilter extends Filter {
  boolean mayContain(long hash);

  @Override
  default boolean mayContain(byte[] bytes, int from, int to, long hash) {
    return mayContain(hash);
  }

  static HashFilter read(int kind, ByteSource source) {
    return switch (kind) {
      case ConstantFilter.EMPTY_KIND -> ConstantFilter.EMPTY;
      case ConstantFilter.OPEN_KIND -> ConstantFilter.OPEN;
      case BlockedBloom.KIND -> BlockedBloom.read(source);
      case Ribbon.KIND -> Ribbon.read(source);
      default -> throw new UnknownFeatureException("filter kind " + kind);
    };
  }
}

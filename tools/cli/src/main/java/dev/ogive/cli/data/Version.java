package dev.ogive.cli.data;

import dev.ogive.rocksdb.internal.table.EntryKind;
import dev.ogive.rocksdb.internal.table.RocksCursor;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One entry of a table or a log. A deletion has an empty value. */
public record Version(byte[] key, long sequence, EntryKind kind, byte[] value) {
  /** Null stands for a deletion. */
  public static Version of(byte[] key, long sequence, byte @Nullable [] value) {
    return value == null
        ? new Version(key, sequence, EntryKind.DELETION, new byte[0])
        : new Version(key, sequence, EntryKind.VALUE, value);
  }

  public static Version of(RocksCursor cursor) {
    return new Version(cursor.key(), cursor.sequence(), cursor.kind(), cursor.value());
  }

  /** False for a deletion, and for what only a whole RocksDB can resolve, as a merge operand. */
  public boolean isValue() {
    return kind == EntryKind.VALUE || kind == EntryKind.TIMED_VALUE;
  }

  public String kindName() {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}

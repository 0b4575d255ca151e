package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.Fallback;
import org.jspecify.annotations.Nullable;

/** The outcome of a look-up: a value, no value, or a reason to ask RocksDB. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Answer(byte @Nullable [] value, @Nullable Fallback fallback) {
  public static final Answer ABSENT = new Answer(null, null);

  public static Answer found(byte[] value) {
    return new Answer(value, null);
  }

  public static Answer askRocksDb(Fallback reason) {
    return new Answer(null, reason);
  }

  public boolean isServed() {
    return fallback == null;
  }
}

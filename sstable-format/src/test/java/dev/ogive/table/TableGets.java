package dev.ogive.table;

import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.file.Table;

/** Gets on a {@link Table}, with their answers in a form that is easy to compare. */
public final class TableGets {
  /** What {@link #get} returns for a deleted key. Compare by identity. */
  @SuppressWarnings("MutablePublicArray") // It has no elements to change.
  public static final byte[] DELETED = new byte[0];

  private TableGets() {}

  /** The value, {@link #DELETED}, or null if the table has no version that the snapshot sees. */
  public static byte[] get(Table table, byte[] key, long snapshot, long deletedBelow) {
    Lookup lookup = Lookup.of(key).at(snapshot);
    boolean answered = table.get(lookup, deletedBelow);
    return answered && lookup.value() == null ? DELETED : lookup.value();
  }

  /** The key's value if a point index led to it, and otherwise null. */
  public static byte[] byPointIndex(Table table, byte[] key) {
    boolean[] led = {false};
    LookupTrace trace =
        new LookupTrace() {
          @Override
          public void askedPointIndex(long recordOffset, boolean ledToKey) {
            led[0] = ledToKey;
          }
        };
    Lookup lookup = Lookup.of(key).tracedBy(trace);
    table.get(lookup, 0);
    return led[0] ? lookup.value() : null;
  }
}

package dev.ogive.internal.inspect;

import dev.ogive.ReadView;
import dev.ogive.internal.handle.FamilyReader;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import org.jspecify.annotations.Nullable;

/** Runs the very get that users call, and reports its steps. */
public final class TracedGet {
  private TracedGet() {}

  /** Takes a store, a column family or a snapshot. Returns the value, or null if it is absent. */
  public static byte @Nullable [] run(ReadView view, byte[] key, LookupTrace trace) {
    return ((FamilyReader) view).get(Lookup.of(key).tracedBy(trace)).value();
  }
}

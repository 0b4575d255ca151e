package dev.ogive.internal.read;

import dev.ogive.table.internal.entry.Lookup;

/** What every store, family and snapshot also is, for tools that show how a get is answered. */
public interface TraceableView {
  /** Runs the very get that users call, and returns the look-up with its answer. */
  Lookup get(Lookup lookup);
}

package dev.ogive.internal.handle;

import static java.util.Objects.requireNonNull;

import dev.ogive.ReadView;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.read.Scan;
import dev.ogive.internal.read.View;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.file.TableClosedException;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a family, as it is now or as a snapshot holds it.
 *
 * <p>The view is always read before the sequence. Its tables then hold nothing newer than the
 * sequence, so compaction has dropped nothing that the read could need; and a snapshot that is
 * still open then was open when those tables were written.
 */
public class FamilyReader implements ReadView {
  final Reads reads;
  final Family family;
  private final Timeline timeline;
  private final @Nullable HeldSequence snapshot;

  private record Pinned(View view, long sequence) {}

  FamilyReader(Reads reads, Family family, @Nullable HeldSequence snapshot) {
    this.reads = reads;
    this.family = family;
    this.snapshot = snapshot;
    timeline = reads.timeline;
  }

  private long sequence() {
    return snapshot == null ? timeline.visible() : snapshot.sequence();
  }

  @Override
  public final byte @Nullable [] get(byte[] key) {
    return get(Lookup.of(requireNonNull(key, "key"))).value();
  }

  @Override
  public final int get(byte[] key, ByteBuffer into) {
    requireNonNull(key, "key");
    if (into.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    int length = get(Lookup.into(into, key)).length();
    return length == Lookup.NO_VALUE ? ABSENT : length;
  }

  /** Every get comes this way. It pins nothing, so it starts again if a table closes under it. */
  public final Lookup get(Lookup lookup) {
    while (true) {
      View view = family.view();
      try {
        return get(view, lookup.at(sequence()));
      } catch (TableClosedException e) {
        if (view.equals(family.view())) {
          throw e;
        }
      }
    }
  }

  private Lookup get(View view, Lookup lookup) {
    int draw = family.feedback().lookingUp(reads, lookup.key());
    view.get(lookup);
    if (lookup.length() == Lookup.NO_VALUE) {
      family.feedback().missed(reads, lookup.key(), draw);
    }
    return lookup;
  }

  @Override
  public final List<byte @Nullable []> multiGet(List<byte[]> keys) {
    List<byte @Nullable []> values = new ArrayList<>(keys.size());
    Pinned pinned = pin();
    try {
      for (byte[] key : keys) {
        Lookup lookup = Lookup.of(requireNonNull(key, "key")).at(pinned.sequence);
        values.add(get(pinned.view, lookup).value());
      }
      return values;
    } finally {
      pinned.view.levels().unpin();
    }
  }

  @Override
  public final Cursor scan(KeyRange range) {
    Pinned pinned = pin();
    StoreCursor cursor;
    try {
      Scan scan = new Scan(pinned.view, pinned.sequence, range, this::scanSkipped);
      cursor = new StoreCursor(scan, pinned.view.levels(), reads.cursors);
    } catch (RuntimeException | Error e) {
      pinned.view.levels().unpin();
      throw e;
    }
    reads.cursors.add(cursor);
    try {
      reads.lifecycle.checkOpen();
    } catch (IllegalStateException e) {
      cursor.close();
      throw e;
    }
    return cursor;
  }

  private void scanSkipped(byte[] key, int entries, int inMemtables) {
    reads.scanFeedback.skipped(family, key, entries, inMemtables);
  }

  private Pinned pin() {
    while (true) {
      View view = family.view();
      long sequence = sequence();
      // If the view is still the present one, it holds every write up to the sequence.
      if (view.equals(family.view()) && view.levels().tryPin()) {
        return new Pinned(view, sequence);
      }
    }
  }
}

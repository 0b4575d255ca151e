package dev.ogive.internal.handle;

import static java.util.Objects.requireNonNull;

import dev.ogive.ReadView;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.Timeline;
import dev.ogive.internal.read.Scan;
import dev.ogive.internal.read.View;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.internal.file.PointLookup;
import dev.ogive.table.internal.file.Table;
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

  /** Reads any point index first; see {@link dev.ogive.internal.level.ShortCut}. */
  @Override
  public final byte @Nullable [] get(byte[] key) {
    requireNonNull(key, "key");
    View view = family.view();
    PointLookup points = view.pointsFor(key);
    long cell = points == null ? 0 : points.cell(key);
    return get(view, points, cell, key, sequence());
  }

  /** Starts again if a table closes under it, which cannot happen in a pinned view. */
  @SuppressWarnings("ReferenceEquality") // DELETED is a sentinel.
  private byte @Nullable [] get(
      View view, @Nullable PointLookup points, long cell, byte[] key, long sequence) {
    int draw = family.feedback().lookingUp(reads, key);
    try {
      byte[] value = points == null ? view.get(key, sequence) : view.getNewer(key, sequence);
      if (points != null && value == null) {
        value = points.value(cell, key, sequence, 0);
        if (value != null) {
          return value;
        }
        value = view.getOldest(key, sequence);
      }
      if (value != null && value != Table.DELETED) {
        return value;
      }
    } catch (TableClosedException e) {
      checkReplaced(view, e);
      return get(key);
    }
    family.feedback().missed(reads, key, draw);
    return null;
  }

  @Override
  public final int get(byte[] key, ByteBuffer into) {
    requireNonNull(key, "key");
    if (into.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    View view = family.view();
    PointLookup points = view.pointsFor(key);
    long cell = points == null ? 0 : points.cell(key);
    try {
      return get(view, points, cell, key, sequence(), into);
    } catch (TableClosedException e) {
      checkReplaced(view, e);
      return get(key, into);
    }
  }

  private int get(
      View view,
      @Nullable PointLookup points,
      long cell,
      byte[] key,
      long sequence,
      ByteBuffer into) {
    int draw = family.feedback().lookingUp(reads, key);
    int length =
        points == null ? view.get(key, sequence, into) : view.getNewer(key, sequence, into);
    if (points != null && length == Table.ABSENT_LENGTH) {
      length = points.copy(cell, key, sequence, 0, into);
      if (length >= 0) {
        return length;
      }
      length = view.getOldest(key, sequence, into);
    }
    if (length < 0) {
      family.feedback().missed(reads, key, draw);
      return ABSENT;
    }
    return length;
  }

  private void checkReplaced(View view, TableClosedException cause) {
    if (view.equals(family.view())) {
      throw cause;
    }
  }

  @Override
  public final List<byte @Nullable []> multiGet(List<byte[]> keys) {
    List<byte @Nullable []> values = new ArrayList<>(keys.size());
    Pinned pinned = pin();
    try {
      for (byte[] key : keys) {
        PointLookup points = pinned.view.pointsFor(requireNonNull(key, "key"));
        long cell = points == null ? 0 : points.cell(key);
        values.add(get(pinned.view, points, cell, key, pinned.sequence));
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

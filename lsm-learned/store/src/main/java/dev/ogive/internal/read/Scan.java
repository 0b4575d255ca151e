package dev.ogive.internal.read;

import dev.ogive.internal.level.Run;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.table.KeyRange;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the live keys of a range as one snapshot sees them. Its view must stay pinned. */
public final class Scan {
  private static final int VERSIONS_BEFORE_SEEK = 16;
  private static final int LONG_STRETCH_ENTRIES = 256;
  private static final byte[] NO_BYTES = {};

  private final Merge merge;
  private final List<Source> sourcesWithRangeDeletions = new ArrayList<>(0);
  private final long snapshot;
  private final byte[] lowerBound;
  private final byte @Nullable [] upperBound;
  private final boolean reversed;
  private final DeadEntryListener listener;
  private final KeyBuffer key = new KeyBuffer();

  /** Where the next move starts afresh, unless the merge is already in place. */
  private byte @Nullable [] start;

  private boolean inPlace;
  private boolean ended;

  /** Backwards, a key's value is copied: the merge must pass it to learn that it is the newest. */
  private byte[] value = NO_BYTES;

  private int valueLength;

  /** Whether the range deletion last found is newer than everything in the current source. */
  private boolean coversWholeSource;

  private int skipped;
  private int skippedInMemtables;
  private byte[] skippedKey = NO_BYTES;

  public Scan(View view, long snapshot, KeyRange range, DeadEntryListener listener) {
    this.snapshot = snapshot;
    this.listener = listener;
    lowerBound = range.lowerBound();
    upperBound = range.upperBound();
    reversed = range.isReversed();
    start = reversed ? upperBound : lowerBound;
    List<Source> sources = new ArrayList<>();
    for (Memtable memtable : view.memtables()) {
      if (!memtable.isEmpty()) {
        sources.add(new Source(memtable.cursorAt(snapshot), memtable.rangeDeletions()));
      }
    }
    for (Run run : view.levels().runs()) {
      if (upperBound == null || run.boundsUpTo(upperBound) > 0) {
        sources.add(Source.within(run, lowerBound, upperBound));
      }
    }
    for (Source source : sources) {
      if (!source.rangeDeletions().isEmpty()) {
        sourcesWithRangeDeletions.add(source);
      }
    }
    merge = new Merge(sources);
  }

  public void seek(byte[] target) {
    if (reversed) {
      boolean inRange = upperBound == null || Arrays.compareUnsigned(target, upperBound) < 0;
      start = inRange ? Bytes.successor(target) : upperBound;
    } else {
      start = Arrays.compareUnsigned(target, lowerBound) > 0 ? target.clone() : lowerBound;
    }
    inPlace = false;
    ended = false;
  }

  public boolean next() {
    if (ended) {
      return false;
    }
    if (!inPlace) {
      moveToStart();
    } else if (!reversed) {
      merge.advance();
    }
    ended = !(reversed ? findBackwards() : findForwards());
    if (skipped > 0) {
      endStretch();
    }
    return !ended;
  }

  private void moveToStart() {
    if (reversed) {
      merge.seekBefore(start);
    } else {
      merge.seek(start == null ? lowerBound : start);
    }
    key.clear();
    inPlace = true;
  }

  private boolean findForwards() {
    int versionsPassed = 0;
    while (merge.hasEntry()) {
      EntryCursor entry = merge.entry();
      if (key.matches(entry)) {
        if (++versionsPassed > VERSIONS_BEFORE_SEEK) {
          merge.skipSourceTo(Bytes.successor(key.toArray()));
        } else {
          skipEntry();
        }
      } else if (upperBound != null && compare(entry, upperBound) >= 0) {
        return false;
      } else if (entry.sequence() > snapshot) {
        merge.advance();
      } else {
        RangeTombstone deletion = rangeDeletionOf(entry);
        boolean live = deletion == null && !entry.isTombstone();
        if (live && !merge.keyMayRepeat()) {
          key.clear();
          return true;
        }
        key.set(entry);
        if (live) {
          return true;
        }
        versionsPassed = 0;
        skipDeleted(deletion);
      }
    }
    return false;
  }

  private boolean findBackwards() {
    while (merge.hasEntry() && compare(merge.entry(), lowerBound) >= 0) {
      key.set(merge.entry());
      boolean live = false;
      do {
        EntryCursor entry = merge.entry();
        if (entry.sequence() > snapshot) {
          merge.advance();
          continue;
        }
        RangeTombstone deletion = rangeDeletionOf(entry);
        live = deletion == null && !entry.isTombstone();
        if (live) {
          keepValue(entry);
          merge.advance();
        } else {
          skipDeleted(deletion);
        }
      } while (merge.hasEntry() && key.matches(merge.entry()));
      if (live) {
        return true;
      }
    }
    return false;
  }

  private void keepValue(EntryCursor entry) {
    valueLength = entry.valueLength();
    if (valueLength > value.length) {
      value = new byte[valueLength + (valueLength >>> 3)];
    }
    entry.copyValue(value, 0);
  }

  private @Nullable RangeTombstone rangeDeletionOf(EntryCursor entry) {
    for (int i = 0; i < sourcesWithRangeDeletions.size(); i++) {
      Source source = sourcesWithRangeDeletions.get(i);
      if (source.rank > merge.source().rank) {
        break;
      }
      RangeTombstone newest =
          source.rangeDeletions().newestOver(entry.keyBuffer(), entry.keyLength(), snapshot);
      if (newest != null && newest.sequence() > entry.sequence()) {
        coversWholeSource = source.rank < merge.source().rank;
        return newest;
      }
    }
    return null;
  }

  private void skipDeleted(@Nullable RangeTombstone deletion) {
    if (deletion != null && coversWholeSource) {
      merge.skipSourceTo(reversed ? deletion.from() : deletion.to());
    } else {
      skipEntry();
    }
  }

  private void skipEntry() {
    if (++skipped == LONG_STRETCH_ENTRIES) {
      skippedKey = key.toArray();
    }
    skippedInMemtables += merge.source().isMemtable() ? 1 : 0;
    merge.advance();
  }

  private void endStretch() {
    if (skipped >= LONG_STRETCH_ENTRIES) {
      listener.skipped(skippedKey, skipped, skippedInMemtables);
    }
    skipped = 0;
    skippedInMemtables = 0;
  }

  private static int compare(EntryCursor entry, byte[] bound) {
    return Arrays.compareUnsigned(entry.keyBuffer(), 0, entry.keyLength(), bound, 0, bound.length);
  }

  /** Ends the scan, and lets later ones reuse its buffers. Call it at most once. */
  public void release() {
    merge.release();
  }

  public byte[] key() {
    if (reversed) {
      return key.toArray();
    }
    EntryCursor entry = merge.entry();
    return Arrays.copyOf(entry.keyBuffer(), entry.keyLength());
  }

  public byte[] value() {
    return reversed ? Arrays.copyOf(value, valueLength) : merge.entry().value();
  }
}

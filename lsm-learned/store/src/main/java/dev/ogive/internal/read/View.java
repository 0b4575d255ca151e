package dev.ogive.internal.read;

import dev.ogive.internal.level.Levels;
import dev.ogive.internal.level.ShortCut;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.file.PointLookup;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.io.EarlyReads;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a column family's entries are at one moment: its memtables, newest first, and levels. */
public final class View {
  private final Memtable[] memtables;
  private final Levels levels;
  private final @Nullable ShortCut shortCut;

  /** The memtable, if all else is in one run. */
  private final @Nullable Memtable onlyNewer;

  public View(List<Memtable> memtables, Levels levels) {
    this.memtables = memtables.toArray(new Memtable[0]);
    this.levels = levels;
    shortCut = levels.shortCut();
    onlyNewer = memtables.size() == 1 && levels.runCount() == 1 ? memtables.get(0) : null;
  }

  public List<Memtable> memtables() {
    return List.of(memtables);
  }

  public Levels levels() {
    return levels;
  }

  public View withNewest(Memtable memtable) {
    List<Memtable> more = new ArrayList<>(memtables());
    more.add(0, memtable);
    return new View(more, levels);
  }

  /** The point index that a get should read first, if any. */
  public @Nullable PointLookup pointsFor(byte[] key) {
    return shortCut == null ? null : shortCut.pointsFor(key);
  }

  /** Answers as {@link Table#get} does. */
  public byte @Nullable [] get(byte[] key, long snapshot) {
    return getAbove(levels.runCount(), key, KeyHash.of(key), snapshot);
  }

  public int get(byte[] key, long snapshot, ByteBuffer into) {
    return getAbove(levels.runCount(), key, KeyHash.of(key), snapshot, into);
  }

  /** Asks all that is newer than what {@link #pointsFor} returned, which comes next. */
  public byte @Nullable [] getNewer(byte[] key, long snapshot) {
    earlyReads().countRead();
    byte[] value = hasNewer() ? getAbove(oldestRun(), key, KeyHash.of(key), snapshot) : null;
    if (value != null) {
      earlyReads().countWastedCell();
    }
    return value;
  }

  public int getNewer(byte[] key, long snapshot, ByteBuffer into) {
    earlyReads().countRead();
    int length =
        hasNewer()
            ? getAbove(oldestRun(), key, KeyHash.of(key), snapshot, into)
            : Table.ABSENT_LENGTH;
    if (length != Table.ABSENT_LENGTH) {
      earlyReads().countWastedCell();
    }
    return length;
  }

  /** Ends a get that neither {@link #getNewer} nor the point index has answered. */
  public byte @Nullable [] getOldest(byte[] key, long snapshot) {
    earlyReads().countWastedRecord();
    return levels.get(oldestRun(), levels.runCount(), key, KeyHash.of(key), snapshot);
  }

  public int getOldest(byte[] key, long snapshot, ByteBuffer into) {
    earlyReads().countWastedRecord();
    return levels.get(oldestRun(), levels.runCount(), key, KeyHash.of(key), snapshot, into);
  }

  private int oldestRun() {
    return levels.runCount() - 1;
  }

  private boolean hasNewer() {
    return onlyNewer == null || !onlyNewer.isEmpty();
  }

  private EarlyReads earlyReads() {
    return Objects.requireNonNull(shortCut).earlyReads();
  }

  /** Asks the memtables and the runs before {@code run}, and answers as {@link Table#get} does. */
  private byte @Nullable [] getAbove(int run, byte[] key, long hash, long snapshot) {
    for (Memtable memtable : memtables) {
      if (!memtable.isEmpty()) {
        byte[] value = memtable.get(key, hash, snapshot);
        if (value != null) {
          return value;
        }
      }
    }
    return levels.get(0, run, key, hash, snapshot);
  }

  private int getAbove(int run, byte[] key, long hash, long snapshot, ByteBuffer into) {
    for (Memtable memtable : memtables) {
      if (!memtable.isEmpty()) {
        int length = memtable.get(key, hash, snapshot, into);
        if (length != Table.ABSENT_LENGTH) {
          return length;
        }
      }
    }
    return levels.get(0, run, key, hash, snapshot, into);
  }
}

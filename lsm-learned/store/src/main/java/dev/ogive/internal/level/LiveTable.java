package dev.ogive.internal.level;

import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.internal.misses.FilterWatch;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.file.TableProperties;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** An open table of a store. It closes when the last {@link Levels} that lists it is released. */
public final class LiveTable {
  private final Table table;
  private final FilterCounts filterCounts = new FilterCounts();
  private final @Nullable FilterWatch filterWatch;
  private final StoreDirectory directory;
  private final StoreFile file;
  private final Span span;
  private final long newestSequence;
  private final AtomicInteger holders = new AtomicInteger();
  private volatile boolean obsolete;
  private volatile boolean slowsScans;

  private LiveTable(Table table, StoreDirectory directory, StoreFile file) {
    this.table = table;
    this.directory = directory;
    this.file = file;
    TableProperties properties = table.properties();
    Span keys = properties.entries() == 0 ? null : spanOfEntries(properties);
    long newest = Math.max(file.sequenceBase(), properties.largestSequence());
    for (RangeTombstone tombstone : table.rangeTombstones()) {
      Span deleted = new Span(tombstone.from(), tombstone.to());
      keys = keys == null ? deleted : keys.union(deleted);
      newest = Math.max(newest, tombstone.sequence());
    }
    if (keys == null) {
      table.close();
      throw new CorruptionException(path(), "properties", 0, "a store has no empty tables");
    }
    filterWatch = table.filter().isLearned() ? new FilterWatch(properties.entries()) : null;
    span = keys;
    newestSequence = newest;
  }

  public static LiveTable open(StoreDirectory directory, StoreFile file, TableAccess access) {
    return new LiveTable(
        Table.open(directory.resolve(file), access, file.sequenceBase()), directory, file);
  }

  private static Span spanOfEntries(TableProperties properties) {
    return new Span(properties.smallestKey(), Bytes.successor(properties.largestKey()));
  }

  /** Asks the filter, then the table. Answers as {@link Table#get} does. */
  byte @Nullable [] get(byte[] key, long hash, long snapshot, long deletedBelow) {
    boolean skipsFilter = filterCounts.expectsHit();
    if (!skipsFilter && !passesFilter(key, hash)) {
      return null;
    }
    byte[] value = table.get(key, hash, snapshot, deletedBelow);
    count(value != null, skipsFilter, key, hash, snapshot);
    return value;
  }

  int get(byte[] key, long hash, long snapshot, long deletedBelow, ByteBuffer into) {
    boolean skipsFilter = filterCounts.expectsHit();
    if (!skipsFilter && !passesFilter(key, hash)) {
      return Table.ABSENT_LENGTH;
    }
    int length = table.get(key, hash, snapshot, deletedBelow, into);
    count(length != Table.ABSENT_LENGTH, skipsFilter, key, hash, snapshot);
    return length;
  }

  private boolean passesFilter(byte[] key, long hash) {
    if (table.mayContain(key, hash)) {
      return true;
    }
    filterCounts.countRejection();
    return false;
  }

  private void count(boolean hit, boolean skippedFilter, byte[] key, long hash, long snapshot) {
    if (!hit) {
      filterCounts.endRunOfHits();
      if (!skippedFilter || passesFilter(key, hash)) {
        missed(hash, snapshot);
      }
    } else if (!skippedFilter) {
      filterCounts.countHit();
    }
  }

  private void missed(long hash, long snapshot) {
    // To an older snapshot, a key that is here may look absent.
    if (snapshot >= newestSequence) {
      filterCounts.countFalsePositive();
      if (filterWatch != null) {
        filterWatch.countFalsePositive(hash);
      }
    }
  }

  public Table table() {
    return table;
  }

  public StoreFile file() {
    return file;
  }

  public Path path() {
    return directory.resolve(file);
  }

  /** Holds the table's keys and its range tombstones. */
  public Span span() {
    return span;
  }

  public long newestSequence() {
    return newestSequence;
  }

  public long fileBytes() {
    return table.fileBytes();
  }

  public FilterCounts filterCounts() {
    return filterCounts;
  }

  /** Null unless the filter is learned: no other kind can drift. */
  public @Nullable FilterWatch filterWatch() {
    return filterWatch;
  }

  public boolean filterDrifted() {
    return filterWatch != null && filterWatch.verdict() == FilterWatch.Verdict.DRIFTED;
  }

  public boolean hasTombstones() {
    return table.properties().tombstones() > 0 || !table.rangeTombstones().isEmpty();
  }

  /** Whether scans have spent long stepping over what this table's tombstones deleted. */
  public boolean slowsScans() {
    return slowsScans;
  }

  public void markSlowsScans() {
    slowsScans = true;
  }

  /** Has the file deleted when the table closes. No manifest that may be in force may name it. */
  public void markObsolete() {
    obsolete = true;
  }

  void hold() {
    holders.incrementAndGet();
  }

  void release() {
    if (holders.decrementAndGet() == 0) {
      close();
    }
  }

  /** Closes and deletes a table that never joined the levels. */
  public void discard() {
    markObsolete();
    close();
  }

  /** Closes a table that no levels hold. */
  public void close() {
    table.close();
    if (obsolete) {
      directory.discard(path());
    }
  }
}

package dev.ogive.internal.level;

import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.internal.manifest.TableSummary;
import dev.ogive.internal.misses.FilterWatch;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.file.TableLayout;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.io.FailedTable;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * An open table of a store. It closes when the last {@link Levels} that lists it is released. For a
 * file that is too damaged to open there is a stand-in, which fails every read within its span.
 */
public final class LiveTable {
  private final @Nullable Table table;
  private final @Nullable OgiveException damage;
  private final FilterCounts filterCounts = new FilterCounts();
  private final @Nullable FilterWatch filterWatch;
  private final StoreDirectory directory;
  private final StoreFile file;
  private final long fileBytes;
  private final Span span;
  private final long newestSequence;
  private final int fingerprint;
  private final AtomicInteger holders = new AtomicInteger();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile boolean obsolete;
  private volatile boolean slowsScans;
  private volatile boolean damaged;
  private volatile boolean setAside;

  private LiveTable(Table table, StoreDirectory directory, StoreFile file) {
    this.table = table;
    this.directory = directory;
    this.file = file;
    TableProperties properties = table.properties();
    Span keys = properties.entries() == 0 ? null : spanOfEntries(properties);
    for (RangeTombstone tombstone : table.rangeTombstones()) {
      Span deleted = new Span(tombstone.from(), tombstone.to());
      keys = keys == null ? deleted : keys.union(deleted);
    }
    if (keys == null) {
      throw new CorruptionException(path(), "properties", 0, "a store has no empty tables");
    }
    damage = null;
    filterWatch = table.filter().isLearned() ? new FilterWatch(properties.entries()) : null;
    fileBytes = table.fileBytes();
    span = keys;
    newestSequence = newestSequenceOf(table, file.sequenceBase());
    fingerprint = table.fingerprint();
  }

  private LiveTable(
      StoreDirectory directory,
      StoreFile file,
      long fileBytes,
      TableSummary summary,
      OgiveException damage) {
    this.directory = directory;
    this.file = file;
    this.fileBytes = fileBytes;
    this.damage = damage;
    table = null;
    filterWatch = null;
    span = new Span(summary.from(), summary.to());
    newestSequence = summary.newestSequence();
    fingerprint = summary.fingerprint();
    markDamaged();
  }

  public static LiveTable open(StoreDirectory directory, StoreFile file, TableAccess access) {
    Table table = Table.open(directory.resolve(file), access, file.sequenceBase());
    try {
      return of(table, directory, file);
    } catch (RuntimeException | Error e) {
      table.close();
      throw e;
    }
  }

  public static LiveTable of(Table table, StoreDirectory directory, StoreFile file) {
    return new LiveTable(table, directory, file);
  }

  public static LiveTable standIn(
      StoreDirectory directory,
      StoreFile file,
      long fileBytes,
      TableSummary summary,
      OgiveException damage) {
    return new LiveTable(directory, file, fileBytes, summary, damage);
  }

  public static long newestSequenceOf(Table table, long sequenceBase) {
    long newest = Math.max(sequenceBase, table.properties().largestSequence());
    for (RangeTombstone tombstone : table.rangeTombstones()) {
      newest = Math.max(newest, tombstone.sequence());
    }
    return newest;
  }

  private static Span spanOfEntries(TableProperties properties) {
    return new Span(properties.smallestKey(), Bytes.successor(properties.largestKey()));
  }

  /** Asks the filter, then the table. Answers as {@link Table#get} does. */
  boolean get(Lookup lookup, long deletedBelow) {
    boolean skipsFilter = filterCounts.expectsHit();
    if (!skipsFilter && !passesFilter(lookup)) {
      return false;
    }
    if (table().get(lookup, deletedBelow)) {
      if (!skipsFilter) {
        filterCounts.countHit();
      }
      return true;
    }
    filterCounts.endRunOfHits();
    if (!skipsFilter || passesFilter(lookup)) {
      missed(lookup.hash(), lookup.snapshot());
    }
    return false;
  }

  private boolean passesFilter(Lookup lookup) {
    if (table().mayContain(lookup)) {
      return true;
    }
    filterCounts.countRejection();
    return false;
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

  /** A stand-in throws. */
  public Table table() {
    if (table == null) {
      String problem = "it was too damaged to open, and it may hold the key";
      throw FailedTable.mark(new CorruptionException(path(), "table", 0, problem, damage), path());
    }
    return table;
  }

  /** Null for a stand-in. */
  public @Nullable Table tableIfOpen() {
    return table;
  }

  public long entries() {
    return table == null ? 0 : table.properties().entries();
  }

  /** A stand-in needs none: no read gets past it to the older keys that they would delete. */
  public List<RangeTombstone> rangeTombstones() {
    return table == null ? List.of() : table.rangeTombstones();
  }

  /** How the manifest lists this table. */
  public Manifest.TableEntry entryAt(int level) {
    TableSummary summary = new TableSummary(fingerprint, newestSequence, span.from(), span.to());
    return new Manifest.TableEntry(file.number(), level, fileBytes, file.sequenceBase(), summary);
  }

  /** Throws unless the file at this path has the size and the fingerprint of this table. */
  public void checkIsAt(Path path) throws IOException {
    try (ReadableFile found = directory.disk().open(path)) {
      if (found.size() != fileBytes || TableLayout.read(path, found).checksum() != fingerprint) {
        throw new CorruptionException(path, "table", 0, "it was cut short or replaced");
      }
    }
  }

  /** Whether the file would not open, or failed a compaction's read. */
  public boolean isDamaged() {
    return damaged;
  }

  /** Whether compactions should leave this table alone for now, because it is damaged. */
  public boolean isSetAside() {
    return setAside;
  }

  public void markDamaged() {
    damaged = true;
    setAside = true;
  }

  /** Lets the next compaction try this table again. */
  public void retry() {
    setAside = false;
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
    return fileBytes;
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
    return table != null && (table.properties().tombstones() > 0 || !rangeTombstones().isEmpty());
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

  /** Closes a table that no levels hold. A second call does nothing. */
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    if (table != null) {
      table.close();
    }
    if (obsolete) {
      directory.discard(path());
    }
  }
}

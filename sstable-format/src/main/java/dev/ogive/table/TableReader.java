package dev.ogive.table;

import static java.util.Objects.requireNonNull;

import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.file.TableClosedException;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReaderGate;
import dev.ogive.table.internal.page.PageCache;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table. Any number of threads may share a reader. In a table that a store wrote, it sees
 * the newest version of each key that the table itself does not delete.
 */
public final class TableReader implements AutoCloseable {
  private static final long DEFAULT_CACHE_BYTES = 32 << 20;

  private final Table table;
  private final ReaderGate gate = new ReaderGate();

  private TableReader(Table table) {
    this.table = table;
  }

  /**
   * Opens a table by mapping it.
   *
   * @throws CorruptionException if the file is damaged or unfinished
   * @throws UnsupportedFormatException if a later release wrote it
   * @throws ForeignFileException if it is not an Ogive table
   */
  public static TableReader open(Path path) {
    return open(path, ReadMode.MAPPED, DEFAULT_CACHE_BYTES);
  }

  /** Opens a table with a cache for pages that are decompressed or read positionally. */
  public static TableReader open(Path path, ReadMode mode, long cacheBytes) {
    if (cacheBytes < 0) {
      throw new IllegalArgumentException("cacheBytes is negative: " + cacheBytes);
    }
    PageCache cache = new PageCache(cacheBytes, 1);
    TableAccess access = new TableAccess(Disk.local(), requireNonNull(mode, "mode"), cache);
    return new TableReader(Table.open(path, access, 0));
  }

  /** Returns the key's value, or null if it is absent. */
  public byte @Nullable [] get(byte[] key) {
    if (gate.isClosed()) {
      throw closed();
    }
    Lookup lookup = Lookup.of(key);
    table.getAlone(lookup);
    return lookup.value();
  }

  public Cursor scan(KeyRange range) {
    exit(enter());
    return new TableScan(this, table.cursor(true), range);
  }

  /**
   * Checks every checksum, the order, and that the filter and the model find every key.
   *
   * @throws CorruptionException naming the first damaged part
   */
  public void verify() {
    openTable().verify();
  }

  /** How many keys the table has an entry for. */
  public long keyCount() {
    return openTable().properties().keys();
  }

  /** The heap that the model and the translation table hold. */
  public long indexBytes() {
    return openTable().indexBytes();
  }

  /** The heap that the filter holds, its model included. */
  public long filterBytes() {
    return openTable().filterBytes();
  }

  /** Waits for reads under way, then releases the file. A second call does nothing. */
  @Override
  public synchronized void close() {
    gate.closeAndDrain();
    table.close();
  }

  private Table openTable() {
    exit(enter());
    return table;
  }

  int enter() {
    int ticket = gate.enter();
    if (ticket < 0) {
      throw closed();
    }
    return ticket;
  }

  private IllegalStateException closed() {
    return new TableClosedException(table.layout().path());
  }

  void exit(int ticket) {
    gate.exit(ticket);
  }

  long largestSequence() {
    return table.properties().largestSequence();
  }

  /** The sequence of the newest range tombstone over the key, or 0. */
  long deletedBelow(byte[] key) {
    RangeTombstone newest = table.deletions().newestOver(key, key.length, Long.MAX_VALUE);
    return newest == null ? 0 : newest.sequence();
  }
}

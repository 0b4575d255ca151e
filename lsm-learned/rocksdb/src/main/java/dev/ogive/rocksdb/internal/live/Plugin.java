package dev.ogive.rocksdb.internal.live;

import static java.util.Objects.requireNonNull;

import dev.ogive.rocksdb.LearnedOptions;
import dev.ogive.rocksdb.LearnedStats;
import dev.ogive.rocksdb.internal.lookup.IndexedTable;
import dev.ogive.rocksdb.internal.lookup.ListedFile;
import dev.ogive.rocksdb.internal.sidecar.SidecarDirectory;
import dev.ogive.table.internal.io.ReaderGate;
import dev.ogive.table.internal.page.PageCache;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.DBOptionsInterface;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * The plugin's state for one open database.
 *
 * <p>A look-up goes from {@link LookupRouter} to a {@link TrackedFamily}'s {@link FileView}, and
 * down through {@code FileSet}, {@code ListedFile}, {@code IndexedTable} and {@code BlockReader}.
 * Writes go through {@link WriteTracker}. The {@link Indexer} thread keeps the views current.
 *
 * <h2>Why a served answer is RocksDB's answer</h2>
 *
 * <p>A writer calls RocksDB, then records its keys with a sequence number at or above their own,
 * then settles with the {@link SequenceLedger}. The indexer learns that a family is flushed through
 * some number ({@link FlushWatch}), then lists its files, then publishes both as a view, and only
 * then forgets the keys recorded up to that number. A reader takes four steps in this order, and
 * leaves the key to RocksDB if any fails:
 *
 * <ol>
 *   <li>It finds the ledger balanced. At that moment, T, every applied write is recorded, or lies
 *       at or below the ledger's mark for unseen writes.
 *   <li>It finds the key not recorded. So each recorded write of it before T has been forgotten.
 *   <li>It reads the view, and finds it flushed through the mark. The view is at least as new as
 *       the one that made those writes forgotten, so its files hold every write of the key before
 *       T.
 *   <li>It searches the files as RocksDB does. The newest entry is the one that was current at T,
 *       or one written since. Either was current at some moment of the call.
 * </ol>
 *
 * <p><b>Memtable switches</b> play no part: keys are forgotten by number, not by memtable. That
 * needs numbers to be published after their entries, so {@code unordered_write} is not served.
 *
 * <p><b>Flushes and compactions</b> change no key's value, so a view that they have outdated stays
 * right. Families where they do, by a compaction filter or FIFO expiry, are not served.
 *
 * <p><b>Ingesting and deleting files</b> change values without a write. The family has no view from
 * before such a call until a listing that began after it. A reader that took the view earlier
 * overlaps the call, and may be ordered before it. Made through another object, such a call is
 * noticed at once if it takes a sequence number, and else at the next poll.
 *
 * <p><b>A file may be shortened, damaged or deleted</b> at any time, by RocksDB or anyone else. So
 * each read copies its block to the heap and checks the copy, and leaves the key to RocksDB if
 * either step fails.
 *
 * <h2>Why the process is as safe as with plain RocksDB</h2>
 *
 * <p>The plugin registers no listener, so none of RocksDB's threads ever enters the JVM on its
 * account. Its own thread stays out of RocksDB during an exit ({@link ExitGuard}), and uses only
 * handles that the application cannot free ({@link HandleCopies}). Closing waits for the calls in
 * progress, ends that thread, and only then closes RocksDB.
 */
public final class Plugin {
  /** For the files that are not mapped. RocksDB needs most of the descriptors itself. */
  private static final int MAX_OPEN_FILES = 32;

  final Path directory;
  final TrackedFamilies families;
  final FileLister lister;
  final Indexer indexer;

  private final RocksDB db;
  private final TrackedFamily defaultFamily;
  private final PageCache cache;
  private final TableLoader loader;
  private final LookupRouter reads;
  private final WriteTracker writes;
  private final ReaderGate gate = new ReaderGate();
  private boolean closed;

  /** Opens RocksDB, and adds to the list the handles of all its column families. */
  @FunctionalInterface
  public interface Opener {
    RocksDB open(List<ColumnFamilyHandle> handles) throws RocksDBException;
  }

  /** Opens a database, and adds to {@code handles} those that the application is to use. */
  public static Plugin open(
      DBOptionsInterface<?> options,
      String path,
      LearnedOptions learned,
      Opener opener,
      List<ColumnFamilyHandle> handles)
      throws RocksDBException {
    TrackedFamilies.Baseline before = TrackedFamilies.baseline(NativePaths.resolve(path), 0);
    List<ColumnFamilyHandle> opened = new ArrayList<>();
    RocksDB db = opener.open(opened);
    try {
      NativePaths paths = new NativePaths();
      Path directory = paths.directory(path);
      TrackedFamilies families = new TrackedFamilies(db, directory, options.unorderedWrite());
      List<ColumnFamilyHandle> given = families.add(opened, before);
      Plugin plugin = new Plugin(db, directory, paths, families, learned);
      plugin.lister.poll(); // Before any write, this finds the memtables empty.
      handles.addAll(given);
      plugin.indexer.start();
      return plugin;
    } catch (RocksDBException | RuntimeException | Error e) {
      db.close();
      throw e;
    }
  }

  private Plugin(
      RocksDB db,
      Path directory,
      NativePaths paths,
      TrackedFamilies families,
      LearnedOptions options) {
    this.db = db;
    this.directory = directory;
    this.families = families;
    SequenceLedger ledger = new SequenceLedger(db);
    defaultFamily = requireNonNull(families.withId(0));
    cache = new PageCache(options.cacheBytes(), MAX_OPEN_FILES);
    loader = new TableLoader(new SidecarDirectory(directory, options), cache);
    lister = new FileLister(db, families, ledger, paths);
    indexer = new Indexer(directory, families, lister, loader, ledger);
    reads = new LookupRouter(ledger);
    writes = new WriteTracker(this, ledger, new IngestionCounter(db, paths));
  }

  /** The plain object that owns the native database. */
  public RocksDB db() {
    return db;
  }

  public LookupRouter lookups() {
    return reads;
  }

  public WriteTracker writes() {
    return writes;
  }

  public TrackedFamily defaultFamily() {
    return defaultFamily;
  }

  /** Null for a handle that did not come from this database's object. */
  public @Nullable TrackedFamily family(@Nullable ColumnFamilyHandle handle) {
    return families.withHandle(handle);
  }

  /** Keeps the database open until the ticket is given to {@link #exit}. */
  public int enter() {
    int ticket = gate.enter();
    if (ticket < 0) {
      throw new IllegalStateException("The database at " + directory + " is closed");
    }
    return ticket;
  }

  public void exit(int ticket) {
    gate.exit(ticket);
  }

  public boolean awaitIndexed(long timeoutNanos) {
    exit(enter());
    return indexer.awaitIdle(timeoutNanos);
  }

  public LearnedStats stats() {
    List<ListedFile> tables = lister.tables();
    List<IndexedTable> indexed =
        tables.stream().map(ListedFile::indexed).filter(Objects::nonNull).toList();
    List<String> problems = new ArrayList<>(families.refusals());
    Stream.concat(
            tables.stream().map(ListedFile::problem),
            Stream.of(loader.problem(), indexer.problem()))
        .filter(Objects::nonNull)
        .forEach(problems::add);
    return new PluginStats(
        reads.served(),
        reads.fallbacks(),
        tables.size(),
        indexed.size(),
        indexed.stream().mapToLong(IndexedTable::indexBytes).sum(),
        indexed.stream().mapToLong(IndexedTable::filterBytes).sum(),
        families.all().stream().mapToLong(TrackedFamily::trackingBytes).sum(),
        cache.sizeBytes(),
        indexed.stream().mapToLong(IndexedTable::sidecarFileBytes).sum(),
        problems);
  }

  /** A second call does nothing. */
  public synchronized void close() throws RocksDBException {
    if (closed) {
      return;
    }
    closed = true;
    gate.closeAndDrain();
    indexer.stop();
    families.closeHandles();
    db.closeE();
  }
}

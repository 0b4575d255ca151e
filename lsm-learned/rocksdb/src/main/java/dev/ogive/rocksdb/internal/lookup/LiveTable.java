package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.Fallback;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rocksdb.SstFileMetaData;

/** One of RocksDB's files, from its first listing to its deletion. Thread-safe. */
public final class LiveTable {
  final byte[] smallestKey;
  final byte[] largestKey;
  private final Path path;
  private final long fileBytes;
  private volatile @Nullable IndexedTable indexed;
  private volatile @Nullable String failure;
  private volatile boolean retired;

  public LiveTable(Path path, SstFileMetaData file) {
    this.path = path;
    fileBytes = file.size();
    smallestKey = file.smallestKey();
    largestKey = file.largestKey();
  }

  /** Takes a key within the file's bounds. Returns null if the file says nothing of it. */
  @Nullable Answer get(byte[] key, long hash, boolean onBound) {
    IndexedTable table = indexed;
    if (table == null) {
      return Answer.askRocksDb(
          failure == null ? Fallback.NOT_INDEXED_YET : Fallback.UNREADABLE_FILE);
    }
    // The manifest may cut a tombstone short at a bound, and RocksJava does not show where.
    return onBound && table.hasTombstoneOver(key)
        ? Answer.askRocksDb(Fallback.FILE_BOUNDARY)
        : table.get(key, hash);
  }

  public Path path() {
    return path;
  }

  public long fileBytes() {
    return fileBytes;
  }

  public @Nullable IndexedTable indexed() {
    return indexed;
  }

  public boolean needsIndex() {
    return indexed == null && failure == null && !retired;
  }

  public boolean isRetired() {
    return retired;
  }

  public synchronized void serve(IndexedTable table) {
    if (retired) {
      table.close();
    } else {
      indexed = table;
    }
  }

  /** Gives up on the file; or, with null, lets it be tried again. */
  public void setFailure(@Nullable String problem) {
    failure = problem;
  }

  public @Nullable String problem() {
    IndexedTable table = indexed;
    return table == null ? failure : table.damage();
  }

  /** Lets go of the file, so that its disk space comes back when RocksDB deletes it. */
  public synchronized void retire() {
    retired = true;
    IndexedTable table = indexed;
    indexed = null;
    if (table != null) {
      table.close();
    }
  }
}

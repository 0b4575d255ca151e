package dev.ogive.rocksdb.internal.lookup;

import dev.ogive.rocksdb.Fallback;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rocksdb.SstFileMetaData;

/**
 * One of RocksDB's files, from the first listing that has it to the first that does not. It can
 * answer look-ups once it has been given its {@link IndexedTable}. Thread-safe.
 */
public final class ListedFile {
  final byte[] smallestKey;
  final byte[] largestKey;
  private final Path path;
  private final long fileBytes;
  private volatile @Nullable IndexedTable indexed;
  private volatile @Nullable String failure;
  private volatile boolean retired;

  public ListedFile(Path path, SstFileMetaData file) {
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
    // At a file's first or last key, a range tombstone may hold for only some of the key's
    // versions.
    // Only RocksDB's manifest says which, and RocksJava does not show it.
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

  /** Records why the file cannot be indexed. Null lets the indexer try it again. */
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

package dev.ogive.rocksdb.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.rocksdb.internal.lookup.HeapBudget;
import dev.ogive.table.internal.filter.train.KeySample;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;

/** What the plugin knows of one column family. {@link Plugin} explains why that is enough. */
public final class TrackedFamily {
  static final int MISS_SAMPLE_BYTES = 384 << 10;

  final int id;
  final byte[] name;

  /** The handle that the application has. The plugin never passes it to RocksDB itself. */
  final ColumnFamilyHandle handle;

  final FlushWatch flushes;

  /** The keys that the filters of new files learn to rule out. */
  final KeySample misses = new KeySample(MISS_SAMPLE_BYTES);

  private final RecentKeys recentKeys = new RecentKeys(HeapBudget.WRITES);
  private final RecentRanges recentRanges = new RecentRanges();

  /**
   * Null until the files are listed, and again from the start of a change until the next listing.
   */
  private volatile @Nullable FileView view;

  private volatile boolean stopped;
  private long changesBegunOrEnded;
  private int changesInProgress;

  TrackedFamily(int id, byte[] name, ColumnFamilyHandle handle, FlushWatch flushes) {
    this.id = id;
    this.name = name;
    this.handle = handle;
    this.flushes = flushes;
  }

  void recordKey(long hash, long sequence) {
    if (!stopped) {
      recentKeys.add(hash, sequence);
    }
  }

  void recordRange(byte[] from, byte[] to, long sequence) {
    if (!stopped) {
      recentRanges.add(from, to, sequence);
    }
  }

  boolean mayBeInMemtable(byte[] key, long hash) {
    return recentKeys.mayContain(hash) || recentRanges.mayCover(key);
  }

  boolean hasRecentWrites() {
    return !recentKeys.isEmpty() || !recentRanges.isEmpty();
  }

  @Nullable FileView view() {
    return view;
  }

  boolean isStopped() {
    return stopped;
  }

  /** Leaves the family to RocksDB for good. */
  synchronized void stop() {
    stopped = true;
    view = null;
    forgetThrough(Long.MAX_VALUE);
  }

  /** Call this before files are ingested or deleted, which changes values without a write. */
  synchronized void beginChange() {
    view = null;
    changesBegunOrEnded++;
    changesInProgress++;
  }

  synchronized void endChange() {
    changesBegunOrEnded++;
    changesInProgress--;
  }

  /**
   * Read this before listing the files, so that {@link #publish} can tell if they changed since.
   */
  synchronized long changeStamp() {
    return changesBegunOrEnded;
  }

  /**
   * Lets readers use a new view, and forgets the writes that its files hold. It does nothing if a
   * change may have overlapped the listing.
   */
  void publish(FileView listed, long changeStamp) {
    synchronized (this) {
      if (stopped || changesInProgress > 0 || changeStamp != changesBegunOrEnded) {
        return;
      }
      view = listed;
    }
    forgetThrough(listed.flushedThrough());
  }

  private void forgetThrough(long sequence) {
    recentKeys.forgetThrough(sequence);
    recentRanges.forgetThrough(sequence);
  }

  long trackingBytes() {
    return recentKeys.memoryBytes() + misses.memoryBytes();
  }

  @Override
  public String toString() {
    return "column family " + new String(name, UTF_8);
  }
}

package dev.ogive.rocksdb.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.rocksdb.internal.lookup.FileSet;
import dev.ogive.rocksdb.internal.lookup.HeapBudget;
import dev.ogive.table.internal.filter.KeySample;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;

/** What the plugin knows of one column family. {@link Plugin} explains why that is enough. */
public final class Family {
  /** Files that hold every write to the family up to a sequence number. */
  record View(FileSet files, long flushedThrough) {}

  static final int MISS_SAMPLE_BYTES = 512 << 10;

  final int id;
  final byte[] name;

  /** The handle that the application has. The plugin never passes it to RocksDB itself. */
  final ColumnFamilyHandle handle;

  final FlushWatch flushes;

  /** The keys that the filters of new files learn to rule out. */
  final KeySample misses = new KeySample(MISS_SAMPLE_BYTES);

  private final RecentKeys recentKeys = new RecentKeys(HeapBudget.WRITES);
  private final RecentRanges recentRanges = new RecentRanges();

  private volatile @Nullable View view;
  private volatile boolean stopped;
  private long changesBegunOrEnded;
  private int changesInProgress;

  Family(int id, byte[] name, ColumnFamilyHandle handle, FlushWatch flushes) {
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

  @Nullable View view() {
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

  /** Comes before files are added or removed in a way that changes what keys hold. */
  synchronized void beginChange() {
    view = null;
    changesBegunOrEnded++;
    changesInProgress++;
  }

  synchronized void endChange() {
    changesBegunOrEnded++;
    changesInProgress--;
  }

  /** Is read before the files are listed, and given back to {@link #publish}. */
  synchronized long changeStamp() {
    return changesBegunOrEnded;
  }

  /** Does nothing if a change may have overlapped the listing. */
  void publish(View listed, long changeStamp) {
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

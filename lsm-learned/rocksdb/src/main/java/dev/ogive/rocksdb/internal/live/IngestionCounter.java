package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.OgiveException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeSet;
import java.util.WeakHashMap;
import org.rocksdb.LiveFileMetaData;
import org.rocksdb.RocksDB;

/**
 * Counts the sequence numbers that an ingestion took, which RocksJava does not report, so that the
 * {@link SequenceLedger} does not take them for unseen writes. Each is the number of an ingested
 * file. One that a compaction has already merged away is not counted, which is safe. Thread-safe.
 */
final class IngestionCounter {
  /** Only files made for ingestion have this property. */
  private static final String EXTERNAL_FILE = "rocksdb.external_sst_file.version";

  private final RocksDB db;
  private final NativePaths paths;

  /** Keeps two ingestions that overlap in time from both counting a number. */
  private final Map<TrackedFamily, Long> countedThrough = new WeakHashMap<>();

  IngestionCounter(RocksDB db, NativePaths paths) {
    this.db = db;
    this.paths = paths;
  }

  /** Counts the numbers above {@code sequence} that the family's ingested files have. */
  synchronized int countAfter(TrackedFamily family, long sequence) {
    long floor = Math.max(sequence, countedThrough.getOrDefault(family, 0L));
    TreeSet<Long> taken = new TreeSet<>();
    if (db.getLatestSequenceNumber() > floor) {
      for (LiveFileMetaData file : db.getLiveFilesMetaData()) {
        if (file.smallestSeqno() > floor
            && Arrays.equals(file.columnFamilyName(), family.name)
            && wasIngested(paths.file(file))) {
          taken.add(file.smallestSeqno());
        }
      }
    }
    if (!taken.isEmpty()) {
      countedThrough.put(family, taken.last());
    }
    return taken.size();
  }

  private static boolean wasIngested(Path file) {
    try (RocksTable table = RocksTable.open(file)) {
      return table.properties().has(EXTERNAL_FILE);
    } catch (OgiveException e) {
      return false;
    }
  }
}

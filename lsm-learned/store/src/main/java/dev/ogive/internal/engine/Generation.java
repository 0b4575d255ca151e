package dev.ogive.internal.engine;

import dev.ogive.internal.log.LogWriter;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The writes between two seals: one log, and a memtable for each family written. They are flushed
 * together, so the tables always hold a prefix of the history. It changes only under the write
 * lock, and takes no writes once sealed.
 */
final class Generation {
  /** Null before the first write, and for writes that were recovered. */
  @Nullable LogWriter log;

  /** The files to delete after the flush. */
  final List<Path> logFiles = new ArrayList<>(1);

  final Map<Family, Memtable> memtables = new LinkedHashMap<>();
  long memtableBytes;
  long chargedBytes;
  int rangeTombstones;
  long lastSequence;

  /** Above the number of this generation's logs, and at most that of any later one. */
  long nextLog;

  volatile boolean flushed;

  /** Whether the writes were replayed from {@link #logFiles}. */
  boolean recovered;

  private boolean syncFailed;

  /** The last owner may have died without syncing. The caller holds the sync lock. */
  void syncRecoveredLogs(Disk disk) throws IOException {
    try {
      if (syncFailed) {
        throw new IOException("an earlier sync of " + logFiles + " failed");
      }
      for (Path file : logFiles) {
        disk.syncFile(file);
      }
    } catch (IOException e) {
      syncFailed = true;
      if (!flushed) {
        throw e;
      }
    }
  }
}

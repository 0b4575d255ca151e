package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.lookup.HeapBudget;
import dev.ogive.rocksdb.internal.lookup.IndexedTable;
import dev.ogive.rocksdb.internal.lookup.ListedFile;
import dev.ogive.rocksdb.internal.sidecar.Sidecar;
import dev.ogive.rocksdb.internal.sidecar.SidecarDirectory;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.filter.train.KeySample;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Opens one table for serving: with its saved sidecar if that is good, else with a new one. */
final class TableLoader {
  /** Generous estimates of the heap that training takes. */
  private static final long TRAINING_BYTES_PER_ENTRY = 16;

  private static final long TRAINING_BYTES_PER_BLOCK = 256;

  private final SidecarDirectory sidecars;
  private final PageCache cache;
  private volatile @Nullable String saveProblem;

  TableLoader(SidecarDirectory sidecars, PageCache cache) {
    this.sidecars = sidecars;
    this.cache = cache;
  }

  IndexedTable load(ListedFile live, KeySample misses, BooleanSupplier cancelled)
      throws IOException {
    try (ReadableFile file = Disk.local().open(live.path())) {
      RocksTable table = RocksTable.open(live.path(), file);
      if (table.fileBytes() != live.fileBytes()) {
        throw new CorruptionException(
            live.path(), "end", table.fileBytes(), "the manifest puts it at " + live.fileBytes());
      }
      byte[] body = sidecars.read(table);
      Sidecar sidecar = body == null ? null : parseOrNull(body);
      boolean saved = true;
      if (body == null || sidecar == null) {
        body = train(table, misses, cancelled);
        sidecar = Sidecar.parse(body);
        saved = save(table, body);
      }
      long fileBytes = saved ? SidecarDirectory.fileBytes(body) : 0;
      return new IndexedTable(table, file, sidecar, fileBytes, cache);
    }
  }

  private byte[] train(RocksTable table, KeySample misses, BooleanSupplier cancelled)
      throws IOException {
    long heapBytes =
        TRAINING_BYTES_PER_ENTRY * table.properties().entries()
            + TRAINING_BYTES_PER_BLOCK * table.properties().number("rocksdb.num.data.blocks");
    HeapBudget.INDEXES.reserve(heapBytes);
    try {
      return Sidecar.trainAndEncode(table, sidecars.filter(), misses.keys(), cancelled);
    } finally {
      HeapBudget.INDEXES.release(heapBytes);
    }
  }

  /** An intact sidecar may still use a model that only a later release knows. */
  private static @Nullable Sidecar parseOrNull(byte[] body) {
    try {
      return Sidecar.parse(body);
    } catch (MalformedException | UnknownFeatureException e) {
      return null;
    }
  }

  private boolean save(RocksTable table, byte[] body) {
    try {
      sidecars.write(table, body);
      saveProblem = null;
      return true;
    } catch (IOException e) {
      saveProblem = "The sidecar of " + table.path() + " is only in memory: " + e;
      return false;
    }
  }

  void removeOrphans(Set<String> liveNumbers) {
    try {
      sidecars.retain(liveNumbers);
    } catch (IOException e) {
      saveProblem = "Cannot delete an old sidecar: " + e;
    }
  }

  @Nullable String problem() {
    return saveProblem;
  }
}

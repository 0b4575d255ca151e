package dev.ogive.internal.handle;

import dev.ogive.LevelStats;
import dev.ogive.StoreStats;
import dev.ogive.TableStats;
import dev.ogive.internal.manifest.Manifest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** A store's figures, copied out of it. */
record Statistics(
    List<TableStats> tables,
    long memtableBytes,
    long filterFalsePositives,
    long filterRejections,
    long logBytesWritten,
    long flushBytesWritten,
    long compactionBytesWritten,
    long flushes,
    long compactions,
    long tablesMoved,
    long compactionNanos,
    long trainingNanos,
    long stalls,
    long stallNanos,
    long logSyncs,
    long cacheHits,
    long cacheMisses,
    long openSnapshots,
    long openCursors)
    implements StoreStats {

  record OfTable(
      Path file,
      String family,
      int level,
      long fileBytes,
      long entries,
      long tombstones,
      long rangeTombstones,
      long indexBytes,
      long filterBytes,
      long pages,
      long fencePages,
      double meanErrorBytes,
      long maxErrorBytes,
      long filterFalsePositives,
      long filterRejections,
      boolean damaged)
      implements TableStats {}

  private record OfLevel(int level, int tables, long fileBytes) implements LevelStats {}

  @Override
  public List<LevelStats> levels() {
    return IntStream.range(0, Manifest.LEVELS).mapToObj(this::level).toList();
  }

  private LevelStats level(int level) {
    List<TableStats> own = tables.stream().filter(table -> table.level() == level).toList();
    return new OfLevel(level, own.size(), own.stream().mapToLong(TableStats::fileBytes).sum());
  }
}

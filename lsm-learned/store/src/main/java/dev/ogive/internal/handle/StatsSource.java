package dev.ogive.internal.handle;

import dev.ogive.StoreStats;
import dev.ogive.TableStats;
import dev.ogive.internal.catalog.Counters;
import dev.ogive.internal.catalog.Counters.Counter;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.internal.read.View;
import dev.ogive.internal.write.Journal;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.page.PageCache;
import java.util.ArrayList;
import java.util.List;

/** Gathers a store's figures from its parts. */
public final class StatsSource {
  private final Reads reads;
  private final Journal journal;
  private final Counters counters;
  private final PageCache cache;

  public StatsSource(Reads reads, Journal journal, Counters counters, PageCache cache) {
    this.reads = reads;
    this.journal = journal;
    this.counters = counters;
    this.cache = cache;
  }

  StoreStats of(List<Family> families) {
    List<TableStats> tables = new ArrayList<>();
    long memtableBytes = 0;
    long falsePositives = 0;
    long rejections = 0;
    for (Family family : families) {
      // Read first: a table that goes meanwhile is then missed once, never counted twice.
      falsePositives += family.feedback().pastFalsePositives();
      rejections += family.feedback().pastRejections();
      View view = family.viewIfLive();
      if (view != null) {
        memtableBytes += view.memtables().stream().mapToLong(Memtable::sizeBytes).sum();
        for (int level = 0; level < Manifest.LEVELS; level++) {
          for (LiveTable table : view.levels().layout().level(level)) {
            tables.add(describe(table, family, level));
          }
        }
      }
    }
    reads.lifecycle.checkOpen();
    return new Statistics(
        List.copyOf(tables),
        memtableBytes,
        falsePositives + tables.stream().mapToLong(TableStats::filterFalsePositives).sum(),
        rejections + tables.stream().mapToLong(TableStats::filterRejections).sum(),
        journal.loggedBytes(),
        counters.get(Counter.FLUSH_BYTES),
        counters.get(Counter.COMPACTION_BYTES),
        counters.get(Counter.FLUSHES),
        counters.get(Counter.COMPACTIONS),
        counters.get(Counter.TABLES_MOVED),
        counters.get(Counter.COMPACTION_NANOS),
        counters.get(Counter.TRAINING_NANOS),
        counters.get(Counter.STALLS),
        counters.get(Counter.STALL_NANOS),
        counters.get(Counter.LOG_SYNCS),
        cache.hits(),
        cache.misses(),
        reads.timeline.snapshotCount(),
        reads.cursors.size());
  }

  private static TableStats describe(LiveTable live, Family family, int level) {
    Table table = live.tableIfOpen();
    if (table == null) {
      return new Statistics.OfTable(
          live.path(),
          family.name(),
          level,
          live.fileBytes(),
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          true);
    }
    TableProperties properties = table.properties();
    return new Statistics.OfTable(
        live.path(),
        family.name(),
        level,
        table.fileBytes(),
        properties.entries(),
        properties.tombstones(),
        table.rangeTombstones().size(),
        table.indexBytes(),
        table.filterBytes(),
        properties.pages(),
        properties.fencePages(),
        properties.meanErrorBytes(),
        properties.maxErrorBytes(),
        live.filterCounts().falsePositives(),
        live.filterCounts().rejections(),
        live.isDamaged());
  }
}

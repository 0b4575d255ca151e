package dev.ogive.internal.background;

import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Counters.Counter;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.TableChange;
import dev.ogive.internal.compaction.Compaction;
import dev.ogive.internal.level.Levels;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.io.FailedTable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries out one compaction, and marks an input that proves to be damaged. */
final class CompactionRunner {
  private final Workplace workplace;
  private final Catalog catalog;
  private final FamilyTables tables;

  CompactionRunner(Workplace workplace, Catalog catalog, FamilyTables tables) {
    this.workplace = workplace;
    this.catalog = catalog;
    this.tables = tables;
  }

  /** For work that nobody asked for: a damaged table must not fail the writes to other keys. */
  void runOrSetDamageAside(Family family, Compaction compaction) {
    try {
      run(family, compaction);
    } catch (OgiveException e) {
      if (damagedInput(compaction, e) == null) {
        throw e;
      }
      workplace.directory().log(Level.WARNING, "compacting around a damaged table: " + e);
    }
  }

  void run(Family family, Compaction compaction) {
    // Nobody else removes the inputs, so later levels still hold them.
    Levels pinned = family.pinLevels();
    if (pinned == null) {
      return;
    }
    List<LiveTable> inputs = compaction.inputs();
    int level = compaction.outputLevel();
    try {
      List<LiveTable> created = compaction.move() ? List.of() : merge(family, compaction);
      List<LiveTable> outputs = compaction.move() ? inputs : created;
      catalog.commit(
          new TableChange(
              family, layout -> layout.without(inputs).with(level, outputs), created, null));
    } catch (IOException e) {
      throw workplace.directory().failure("compact", e);
    } catch (IllegalArgumentException refused) {
      // The merge trusts the order of its inputs, and the writer does not. Name the one that lied.
      markingDamage(compaction, () -> inputs.forEach(input -> input.table().verify()));
      throw refused;
    } catch (OgiveException e) {
      markDamage(compaction, e);
      throw e;
    } finally {
      pinned.unpin();
    }
    if (compaction.move()) {
      workplace.counters().add(Counter.TABLES_MOVED, inputs.size());
    } else {
      workplace.counters().add(Counter.COMPACTIONS, 1);
    }
    String verb = compaction.move() ? "moved " : "merged ";
    workplace.directory().log(Level.DEBUG, verb + inputs.size() + " tables into level " + level);
  }

  private List<LiveTable> merge(Family family, Compaction compaction) {
    return tables.merge(
        family, compaction, catalog.flushedSequence(), workplace.lifecycle()::checkOpen);
  }

  private static void markingDamage(Compaction compaction, Runnable check) {
    try {
      check.run();
    } catch (OgiveException e) {
      markDamage(compaction, e);
      throw e;
    }
  }

  private static void markDamage(Compaction compaction, OgiveException failure) {
    LiveTable damaged = damagedInput(compaction, failure);
    if (damaged != null) {
      damaged.markDamaged();
    }
  }

  private static @Nullable LiveTable damagedInput(Compaction compaction, OgiveException failure) {
    Path path = FailedTable.pathOf(failure);
    return compaction.inputs().stream().filter(it -> it.path().equals(path)).findAny().orElse(null);
  }
}

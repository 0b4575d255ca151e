package dev.ogive.internal.engine;

import dev.ogive.internal.compaction.TableFactory;
import dev.ogive.internal.engine.Counters.Counter;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.internal.file.TableBuilder;
import dev.ogive.table.internal.file.TableProperties;
import java.util.List;

/** Makes a family's new tables for one flush or compaction, and counts the work. */
final class FamilyTables implements TableFactory {
  /** Table properties that let a table be put back in its family without the manifest. */
  private static final String FAMILY_NAME = "ogive.family";

  static final String FAMILY_ID = "ogive.family.id";

  private final Engine engine;
  private final Family family;
  private final List<byte[]> nonKeys;
  private final long startNanos = System.nanoTime();

  /** Takes whether nothing older lies below the new tables, and the tables that they replace. */
  FamilyTables(Engine engine, Family family, boolean bottom, List<LiveTable> inputs) {
    this.engine = engine;
    this.family = family;
    nonKeys = family.feedback.nonKeys(bottom, inputs);
  }

  @Override
  public StoreFile newFile() {
    return StoreFile.of(StoreFile.Kind.TABLE, engine.catalog.newFileNumber());
  }

  @Override
  public TableBuilder newBuilder(StoreFile file) {
    TableBuilder builder =
        new TableBuilder(
            engine.directory.disk(), engine.directory.resolve(file), family.options, nonKeys);
    builder.property(FAMILY_NAME, family.name);
    builder.property(FAMILY_ID, Integer.toString(family.id));
    return builder;
  }

  @Override
  public LiveTable open(StoreFile file, TableProperties written) {
    engine.counters.add(Counter.TRAINING_NANOS, written.trainingNanos());
    try {
      return LiveTable.open(engine.directory, file, engine.tableAccess);
    } catch (RuntimeException e) {
      engine.directory.discard(engine.directory.resolve(file));
      throw e;
    }
  }

  @Override
  public void checkWanted() {
    engine.checkOpen();
  }

  /** Counts the time since this was made, and the bytes of the tables written. */
  void count(List<LiveTable> written, Counter bytes) {
    engine.counters.add(Counter.COMPACTION_NANOS, System.nanoTime() - startNanos);
    for (LiveTable table : written) {
      engine.counters.add(bytes, table.fileBytes());
    }
  }
}

package dev.ogive.internal.compaction;

import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.OgiveException;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.write.TableBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Makes the tables of one flush or compaction of one column family. */
public final class NewTables {
  /** Table properties that let a table be put back in its family without the manifest. */
  public static final String FAMILY_NAME = "ogive.family";

  public static final String FAMILY_ID = "ogive.family.id";

  /** The last write that the store's tables held with this one. No older manifest can list it. */
  public static final String STORE_SEQUENCE = "ogive.store.sequence";

  /** Where new tables go, and what numbers them. */
  public record Home(StoreDirectory directory, TableAccess access, LongSupplier fileNumbers) {}

  private final Home home;
  private final TableOptions options;
  private final List<byte[]> nonKeys;
  private final Map<String, String> properties = new LinkedHashMap<>();
  private long trainingNanos;

  /** The filters may learn from {@code nonKeys}, a sample of absent keys. */
  public NewTables(
      Home home,
      int familyId,
      String familyName,
      long storeSequence,
      TableOptions options,
      List<byte[]> nonKeys) {
    this.home = home;
    this.options = options;
    this.nonKeys = nonKeys;
    properties.put(FAMILY_NAME, familyName);
    properties.put(FAMILY_ID, Integer.toString(familyId));
    properties.put(STORE_SEQUENCE, Long.toString(storeSequence));
  }

  StoreFile newFile() {
    return StoreFile.of(StoreFile.Kind.TABLE, home.fileNumbers.getAsLong());
  }

  TableBuilder newBuilder(StoreFile file) {
    TableBuilder builder =
        new TableBuilder(home.directory.disk(), home.directory.resolve(file), options, nonKeys);
    properties.forEach(builder::property);
    return builder;
  }

  /** Opens a finished table, or deletes it and throws. */
  LiveTable open(StoreFile file, TableProperties written, int fingerprint) {
    trainingNanos += written.trainingNanos();
    LiveTable table;
    try {
      table = LiveTable.open(home.directory, file, home.access);
    } catch (RuntimeException | Error e) {
      home.directory.discard(home.directory.resolve(file));
      throw e;
    }
    if (table.table().fingerprint() != fingerprint) {
      table.discard();
      throw new OgiveException(table.path() + " was replaced while it was written");
    }
    return table;
  }

  public long trainingNanos() {
    return trainingNanos;
  }
}

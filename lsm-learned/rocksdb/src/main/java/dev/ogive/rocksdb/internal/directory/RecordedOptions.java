package dev.ogive.rocksdb.internal.directory;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ConfigOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.Env;
import org.rocksdb.OptionsUtil;
import org.rocksdb.RocksDBException;
import org.rocksdb.WALRecoveryMode;

/**
 * The options that a database's owner recorded, less those that would lead RocksDB to other
 * directories or let it pass over damage.
 */
public final class RecordedOptions implements AutoCloseable {
  private final DBOptions database = new DBOptions();
  private final List<ColumnFamilyDescriptor> families = new ArrayList<>();

  private RecordedOptions() {}

  /** Gives the defaults, and no family, if there is no OPTIONS file. */
  public static RecordedOptions load(DatabaseLocation location)
      throws RocksDBException, IOException {
    RecordedOptions options = new RecordedOptions();
    try (ConfigOptions config = new ConfigOptions().setIgnoreUnknownOptions(true)) {
      if (OptionsFile.latestNumber(location.path()) > 0) {
        config.setEnv(Env.getDefault());
        String path = location.path().toString();
        OptionsUtil.loadLatestOptions(config, path, options.database, options.families);
      }
      options.confineTo(location);
      options.reportAllDamage();
      return options;
    } catch (RocksDBException | IOException | RuntimeException e) {
      options.close();
      throw e;
    }
  }

  /** The OPTIONS file records neither db_paths nor cf_paths, so these two are all there are. */
  private void confineTo(DatabaseLocation location) throws IOException {
    boolean together = Files.isSameFile(location.path(), location.walDir());
    database
        .setWalDir(together ? "" : location.walDir().toAbsolutePath().toString())
        .setDbLogDir("")
        .setCreateIfMissing(false)
        .setCreateMissingColumnFamilies(false);
  }

  private void reportAllDamage() {
    database
        // The default mode takes a record that it cannot apply for the end of the log.
        .setWalRecoveryMode(WALRecoveryMode.TolerateCorruptedTailRecords)
        .setParanoidChecks(true)
        // It would skip the log, and go back to the last state whose tables are all there.
        .setBestEffortsRecovery(false)
        // A read error under a mapping would kill the JVM.
        .setAllowMmapReads(false)
        .setUseDirectReads(false);
  }

  public DBOptions database() {
    return database;
  }

  public List<ColumnFamilyDescriptor> families() {
    return List.copyOf(families);
  }

  @Override
  public void close() {
    families.forEach(family -> family.getOptions().close());
    database.close();
  }
}

package dev.ogive.cli.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ogive.rocksdb.internal.directory.OptionsFile;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ConfigOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.Env;
import org.rocksdb.OptionsUtil;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

/** Changes a RocksDB directory through RocksDB, under the options that the directory records. */
final class RocksEditor implements Editor {
  /** Code that only the database's own application has. Writing without it can lose data. */
  private static final List<String> APPLICATION_CODE =
      List.of("merge_operator", "compaction_filter", "compaction_filter_factory");

  /** RocksDB makes these itself from the OPTIONS file. ldb gives every database the second. */
  private static final Pattern BUILT_IN =
      Pattern.compile("nullptr|(\\{id=)?(StringAppendOperator|UInt64AddOperator)(;.*)?");

  private final Path path;
  private final Deque<AbstractNativeReference> resources = new ArrayDeque<>();
  private final Map<String, ColumnFamilyHandle> families = new LinkedHashMap<>();
  private @Nullable RocksDB db;
  private byte[] ownersOptions = {};

  private interface Action {
    void run(RocksDB db) throws RocksDBException;
  }

  private RocksEditor(Path path) {
    this.path = path;
  }

  static Editor open(Path path) throws IOException {
    RocksDB.loadLibrary();
    RocksEditor editor = new RocksEditor(path);
    try {
      editor.load();
    } catch (RocksDBException e) {
      throw editor.failure(e);
    } finally {
      if (editor.db == null) {
        editor.close();
      }
    }
    return editor;
  }

  private void load() throws RocksDBException, IOException {
    DBOptions options = own(new DBOptions());
    List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();
    ConfigOptions config = own(new ConfigOptions().setIgnoreUnknownOptions(true));
    OptionsUtil.loadLatestOptions(
        config.setEnv(Env.getDefault()), path.toString(), options, descriptors);
    descriptors.forEach(descriptor -> own(descriptor.getOptions()));
    OptionsFile stored = OptionsFile.latest(path);
    ownersOptions = Files.readAllBytes(latestOptions(path));
    for (ColumnFamilyDescriptor descriptor : descriptors) {
      for (String option : APPLICATION_CODE) {
        String value = stored.family(descriptor.getName()).getOrDefault(option, "nullptr");
        if (!BUILT_IN.matcher(value).matches()) {
          throw new OgiveException(
              path
                  + " has the "
                  + option
                  + " "
                  + value
                  + ", so only its own application may change it");
        }
      }
    }
    List<ColumnFamilyHandle> handles = new ArrayList<>();
    db =
        own(RocksDB.open(options.setCreateIfMissing(false), path.toString(), descriptors, handles));
    for (int i = 0; i < handles.size(); i++) {
      families.put(new String(descriptors.get(i).getName(), UTF_8), handles.get(i));
    }
  }

  private <T extends AbstractNativeReference> T own(T resource) {
    resources.push(resource);
    return resource;
  }

  private OgiveException failure(RocksDBException cause) {
    return new OgiveException(
        "Cannot change the RocksDB at " + path + ": " + cause.getMessage(), cause);
  }

  private void run(Action action) {
    try {
      action.run(requireNonNull(db));
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  private ColumnFamilyHandle handle(String family) {
    return requireNonNull(families.get(Families.require(path, families(), family)));
  }

  @Override
  public List<String> families() {
    return List.copyOf(families.keySet());
  }

  @Override
  public void put(String family, byte[] key, byte[] value) {
    run(open -> open.put(handle(family), own(new WriteOptions().setSync(true)), key, value));
  }

  @Override
  public void delete(String family, byte[] key) {
    run(open -> open.delete(handle(family), own(new WriteOptions().setSync(true)), key));
  }

  @Override
  public void compact(String family) {
    run(open -> open.compactRange(handle(family)));
  }

  @Override
  public void checkpoint(Path target) {
    run(open -> own(org.rocksdb.Checkpoint.create(open)).createCheckpoint(target.toString()));
    restoreOptions(target);
  }

  @Override
  public void close() {
    while (!resources.isEmpty()) {
      resources.pop().close();
    }
    if (db != null) {
      db = null;
      restoreOptions(path);
    }
  }

  /**
   * RocksDB records its options at every open, and an older release refuses those it does not know.
   */
  private void restoreOptions(Path directory) {
    try {
      Path latest = latestOptions(directory);
      Path next =
          Files.write(latest.resolveSibling(latest.getFileName() + ".dbtmp"), ownersOptions);
      Disk.local().syncFile(next);
      Disk.local().rename(next, latest);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path latestOptions(Path directory) throws IOException {
    return directory.resolve(
        String.format(Locale.ROOT, "OPTIONS-%06d", OptionsFile.latestNumber(directory)));
  }
}

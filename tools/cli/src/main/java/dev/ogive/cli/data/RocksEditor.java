package dev.ogive.cli.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import dev.ogive.rocksdb.internal.directory.DatabaseLocation;
import dev.ogive.rocksdb.internal.directory.RecordedOptions;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rocksdb.Checkpoint;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

/** Changes a RocksDB directory through RocksDB, under the options that the directory records. */
final class RocksEditor implements Editor {
  private final DatabaseLocation location;
  private final RecordedOptions options;
  private final SavedOptionsText savedOptions;
  private final Map<String, ColumnFamilyHandle> families = new LinkedHashMap<>();
  private final RocksDB db;
  private final WriteOptions synced;

  private interface Action {
    void run() throws RocksDBException;
  }

  private RocksEditor(DatabaseLocation location, RecordedOptions options)
      throws RocksDBException, IOException {
    this.location = location;
    this.options = options;
    RocksWriteCheck.require(location, options.families());
    savedOptions = SavedOptionsText.read(location.path());
    List<ColumnFamilyHandle> handles = new ArrayList<>();
    db = RocksDB.open(options.database(), location.path().toString(), options.families(), handles);
    for (ColumnFamilyHandle handle : handles) {
      families.put(new String(handle.getName(), UTF_8), handle);
    }
    synced = new WriteOptions().setSync(true);
  }

  static Editor open(DatabaseLocation given) throws IOException {
    DatabaseLocation location = given.withLinksResolved();
    RocksDB.loadLibrary();
    try {
      RecordedOptions options = RecordedOptions.load(location);
      try {
        return new RocksEditor(location, options);
      } catch (RocksDBException | IOException | RuntimeException e) {
        options.close();
        throw e;
      }
    } catch (RocksDBException e) {
      throw failure(location, e);
    }
  }

  private static OgiveException failure(DatabaseLocation location, RocksDBException cause) {
    return new OgiveException(
        "Cannot change the RocksDB at " + location.path() + ": " + cause.getMessage(), cause);
  }

  private void run(Action action) {
    try {
      action.run();
    } catch (RocksDBException e) {
      throw failure(location, e);
    }
  }

  private ColumnFamilyHandle handle(String family) {
    return requireNonNull(families.get(FamilyNames.require(location.path(), families(), family)));
  }

  @Override
  public List<String> families() {
    return List.copyOf(families.keySet());
  }

  @Override
  public void put(String family, byte[] key, byte[] value) {
    run(() -> db.put(handle(family), synced, key, value));
  }

  @Override
  public void delete(String family, byte[] key) {
    run(() -> db.delete(handle(family), synced, key));
  }

  @Override
  public void compact(String family) {
    run(() -> db.compactRange(handle(family)));
  }

  /** RocksDB empties NAME.tmp to build the checkpoint NAME, so it is given a place of its own. */
  @Override
  public void checkpoint(Path target) throws IOException {
    Path parent = Files.createDirectories(requireNonNull(target.getParent()));
    boolean exists = Files.exists(target);
    // An existing target may be a mount point, which a rename can neither replace nor reach.
    try (WorkDirectory work = WorkDirectory.in(exists ? target : parent, location.path());
        Checkpoint checkpoint = Checkpoint.create(db)) {
      Path built = work.path().resolve("checkpoint");
      run(() -> checkpoint.createCheckpoint(built.toString()));
      savedOptions.withoutWalDir().writeTo(built);
      if (exists) {
        moveFiles(built, target);
      } else {
        Files.move(built, target, ATOMIC_MOVE);
      }
      Disk.local().syncDirectory(exists ? target : parent);
    }
  }

  /** CURRENT goes last, because it makes the directory a database. */
  private static void moveFiles(Path from, Path to) throws IOException {
    for (String name : Disk.local().list(from)) {
      if (!name.equals("CURRENT")) {
        Files.move(from.resolve(name), to.resolve(name));
      }
    }
    Disk.local().syncDirectory(to);
    Files.move(from.resolve("CURRENT"), to.resolve("CURRENT"));
  }

  /** The options go back while the lock is held, so that they cannot replace a service's own. */
  @Override
  public void close() throws IOException {
    Path path = location.path();
    try (options;
        db;
        synced) {
      boolean logMoved = location.basis() != DatabaseLocation.Basis.RECORDED;
      (logMoved ? savedOptions.withWalDirOf(SavedOptionsText.read(path)) : savedOptions)
          .writeTo(path);
    }
  }
}

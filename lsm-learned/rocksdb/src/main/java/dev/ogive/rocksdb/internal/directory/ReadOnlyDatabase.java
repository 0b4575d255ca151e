package dev.ogive.rocksdb.internal.directory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ogive.rocksdb.internal.table.RocksProperties;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import dev.ogive.table.UnsupportedFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.LiveFileMetaData;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * A RocksDB directory, opened by RocksDB itself with every column family and the unflushed log. It
 * takes no lock and writes nothing, so a service may have the directory open; what that service
 * writes later is not seen. For one thread.
 */
public final class ReadOnlyDatabase implements AutoCloseable {
  private final Path directory;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final List<Family> families = new ArrayList<>();
  private @Nullable RocksDB db;

  /** A column family. Its name may be any bytes. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Family(byte[] nameBytes, String comparator, ColumnFamilyHandle handle) {
    public String name() {
      return new String(nameBytes, UTF_8);
    }

    public boolean isBytewise() {
      return comparator.equals(RocksProperties.BYTEWISE);
    }
  }

  /** A live table, and where it stands in its family. */
  public record ListedTable(Path path, String family, int level, long largestSequence) {}

  private ReadOnlyDatabase(Path directory) {
    this.directory = directory;
  }

  /** Whether a directory looks like RocksDB's. This loads no native library. */
  public static boolean recognizes(Path directory) {
    Path current = directory.resolve("CURRENT");
    try {
      return Files.isRegularFile(current)
          && Files.size(current) < 64
          && Files.readString(current, ISO_8859_1).matches("MANIFEST-\\d+\\s*");
    } catch (IOException e) {
      throw new OgiveException("Cannot read " + current + ": " + e, e);
    }
  }

  /** Opens a database whose log is in its own directory. */
  public static ReadOnlyDatabase open(Path directory) {
    return open(DatabaseLocation.find(directory, null));
  }

  public static ReadOnlyDatabase open(DatabaseLocation location) {
    RocksDB.loadLibrary();
    ReadOnlyDatabase database = new ReadOnlyDatabase(location.path());
    try {
      database.load(location);
      return database;
    } catch (RocksDBException | IOException | RuntimeException e) {
      database.close();
      throw database.failure(e);
    }
  }

  private void load(DatabaseLocation location) throws RocksDBException, IOException {
    String path = directory.toString();
    OptionsFile stored = OptionsFile.latest(directory);
    RecordedOptions options = RecordedOptions.load(location);
    closers.push(options::close);
    List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();
    for (byte[] name : RocksDB.listColumnFamilies(own(new Options()), path)) {
      descriptors.add(
          options.families().stream()
              .filter(descriptor -> Arrays.equals(descriptor.getName(), name))
              .findFirst()
              .orElseGet(() -> new ColumnFamilyDescriptor(name, own(new ColumnFamilyOptions()))));
    }
    if (descriptors.isEmpty()) {
      throw new RocksDBException("its manifest is missing or damaged");
    }
    List<ColumnFamilyHandle> handles = new ArrayList<>();
    db = own(RocksDB.openReadOnly(options.database(), path, descriptors, handles));
    for (int i = 0; i < handles.size(); i++) {
      byte[] name = descriptors.get(i).getName();
      String comparator = stored.family(name).getOrDefault("comparator", RocksProperties.BYTEWISE);
      families.add(new Family(name, comparator, handles.get(i)));
    }
  }

  private <T extends AbstractNativeReference> T own(T resource) {
    closers.push(resource::close);
    return resource;
  }

  private RocksDB db() {
    if (db == null) {
      throw new IllegalStateException(directory + " is closed");
    }
    return db;
  }

  OgiveException failure(Exception cause) {
    String problem = cause instanceof RocksDBException ? cause.getMessage() : cause.toString();
    if (problem != null && problem.toLowerCase(Locale.ROOT).matches("(?s).*merge.operator.*")) {
      problem +=
          ". It holds operands of a merge operator that only its own application has;"
              + " flush and compact it there first";
    } else if (problem != null && problem.matches("(?s).*No such file.*\\.sst.*")) {
      problem +=
          ". If it keeps tables in other directories (db_paths or cf_paths), read a checkpoint"
              + " or copy that has them all in one";
    }
    return new OgiveException("Cannot read the RocksDB at " + directory + ": " + problem, cause);
  }

  /** Every column family, the default one first. */
  public List<Family> families() {
    return List.copyOf(families);
  }

  /** The live tables, by family and level. Within level 0 the newest comes first. */
  public List<ListedTable> tables() {
    List<ListedTable> tables = new ArrayList<>();
    for (LiveFileMetaData file : db().getLiveFilesMetaData()) {
      String family = new String(file.columnFamilyName(), UTF_8);
      Path path = Path.of(file.path(), file.fileName());
      tables.add(new ListedTable(path, family, file.level(), file.largestSeqno()));
    }
    return tables;
  }

  /** The live files in which RocksDB keeps large values apart from their keys. */
  public List<Path> blobFiles() {
    try {
      return db().getLiveFiles(false).files.stream()
          .filter(name -> name.endsWith(".blob"))
          .map(name -> Path.of(directory.toString(), name))
          .toList();
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  /** RocksDB's estimate of the number of keys in a family. */
  public long estimateKeys(Family family) {
    try {
      return db().getLongProperty(family.handle(), "rocksdb.estimate-num-keys");
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  public byte @Nullable [] get(Family family, byte[] key) {
    try {
      return db().get(family.handle(), key);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  /** Walks a range, with merges and deletions applied. The family's order must be bytewise. */
  public Cursor scan(Family family, KeyRange range) {
    if (!family.isBytewise()) {
      throw new UnsupportedFormatException(
          directory,
          "the comparator " + family.comparator() + " in column family " + family.name());
    }
    ReadOptions options = own(new ReadOptions().setTotalOrderSeek(true).setFillCache(false));
    options.setVerifyChecksums(true);
    return new RangeCursor(own(db().newIterator(family.handle(), options)), range, this::failure);
  }

  /** Closes its cursors too. */
  @Override
  public void close() {
    db = null;
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}

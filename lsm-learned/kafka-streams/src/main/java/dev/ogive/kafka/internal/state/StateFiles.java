package dev.ogive.kafka.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ogive.ReadView;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.table.Cursor;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import dev.ogive.table.UnsupportedFormatException;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens a store's directory, and empties it first if its data cannot be trusted or used. */
final class StateFiles {
  private static final Logger LOG = System.getLogger("dev.ogive.kafka");
  private static final String VERSION = "1";
  private static final byte[] VERSION_KEY = "version".getBytes(UTF_8);
  private static final byte[] LAYOUT_KEY = "layout".getBytes(UTF_8);

  private final Path taskDirectory;
  private final String name;
  private final Path directory;
  private boolean startedAfresh;

  StateFiles(Path taskDirectory, String name) {
    this.taskDirectory = taskDirectory;
    this.name = name;
    directory = taskDirectory.resolve("ogive").resolve(name);
  }

  Path directory() {
    return directory;
  }

  /** Whether the store opened empty because its engine or layout changed, and not by a crash. */
  boolean startedAfresh() {
    return startedAfresh;
  }

  /**
   * Whether the task has an offset file from Kafka 4.2 or earlier. Kafka commits its offsets to the
   * stores and then deletes it, though they may describe another engine's data.
   */
  boolean hasLegacyCheckpoint() {
    return Files.exists(taskDirectory.resolve(".checkpoint"));
  }

  /**
   * @param layout says how keys and values are encoded
   */
  Store open(String layout, StoreOptions options) throws IOException {
    deleteTree(sibling("discarded"));
    List<Path> rocksDb = rocksDbDirectories();
    Store store = openMarked(layout, options);
    try {
      String reason = reasonToDiscard(store, layout, !rocksDb.isEmpty());
      startedAfresh = !rocksDb.isEmpty() || !layout.equals(text(store, LAYOUT_KEY));
      if (reason != null) {
        LOG.log(
            Level.WARNING, "Emptying {0} for a restore from the changelog: {1}", directory, reason);
        boolean mayBeOnlyCopy = !rocksDb.isEmpty() && hasData(store);
        store.close();
        if (mayBeOnlyCopy) {
          setAside(directory, "ogive");
        } else {
          // One rename, because a store that is half deleted would not open.
          deleteTree(Files.move(directory, sibling("discarded")));
        }
        store = openMarked(layout, options);
      }
      for (Path old : rocksDb) {
        setAside(old, "rocksdb");
      }
      return store;
    } catch (IOException | RuntimeException e) {
      store.close();
      throw e;
    }
  }

  private Store openMarked(String layout, StoreOptions options) {
    Store store = Store.open(directory, options);
    try {
      String version = text(store, VERSION_KEY);
      if (version == null) {
        if (!isEmpty(store) || hasData(store)) {
          throw new ForeignFileException(directory, "a Kafka Streams state store");
        }
        store.write(
            store
                .newBatch()
                .put(VERSION_KEY, VERSION.getBytes(UTF_8))
                .put(LAYOUT_KEY, layout.getBytes(UTF_8)));
      } else if (!version.equals(VERSION)) {
        throw new UnsupportedFormatException(directory, "state store version " + version);
      }
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  private @Nullable String reasonToDiscard(Store store, String layout, boolean rocksDbRanSince)
      throws IOException {
    CommitRecord last = CommitRecord.readFrom(store);
    if (last.dirty()) {
      return "it holds writes that were never committed";
    }
    if (rocksDbRanSince && (!last.offsets().isEmpty() || hasData(store))) {
      return "a RocksDB store has replaced it since it was written";
    }
    String stored = text(store, LAYOUT_KEY);
    if (layout.equals(stored)) {
      return null;
    }
    String change = "it was written as '" + stored + "' and is now opened as '" + layout + "'";
    if (last.offsets().isEmpty() && hasData(store)) {
      throw new OgiveException(
          change
              + ", and it has no changelog offset to show that it can be restored."
              + " Undo the change, or delete the directory to start afresh");
    }
    return change;
  }

  /** Where Kafka's key-value store of this name lives, or its window or session store. */
  private List<Path> rocksDbDirectories() throws IOException {
    List<Path> found = new ArrayList<>();
    Path keyValue = taskDirectory.resolve("rocksdb").resolve(name);
    if (Files.exists(keyValue.resolve("CURRENT"))) {
      found.add(keyValue);
    }
    Path segmented = taskDirectory.resolve(name);
    if (Files.isDirectory(segmented)) {
      try (Stream<Path> segments = Files.list(segmented)) {
        if (segments.anyMatch(this::isRocksDbSegment)) {
          found.add(segmented);
        }
      }
    }
    return found;
  }

  private boolean isRocksDbSegment(Path path) {
    return path.getFileName().toString().startsWith(name + ".")
        && Files.exists(path.resolve("CURRENT"));
  }

  /**
   * Moves a store's files out of the way of its successor. Left in place, they would grow stale and
   * be trusted again at the next change of engine. They may be the only copy of a store without a
   * changelog, so they are kept, and a later copy gets a number and replaces none.
   */
  private void setAside(Path files, String engine) throws IOException {
    Path aside = sibling(engine);
    for (int number = 2; Files.exists(aside, NOFOLLOW_LINKS); number++) {
      aside = sibling(engine + "-" + number);
    }
    Files.move(files, aside);
    LOG.log(
        Level.WARNING, "Moved the store {0} to {1}. Delete it once it is not needed", files, aside);
  }

  /** No store has a tilde in its name. */
  private Path sibling(String role) {
    return directory.resolveSibling(name + "~" + role);
  }

  private static boolean hasData(Store store) {
    return store.familyNames().stream()
        .anyMatch(family -> !family.equals(Store.DEFAULT_FAMILY) && !isEmpty(store.family(family)));
  }

  private static boolean isEmpty(ReadView family) {
    try (Cursor cursor = family.scan(KeyRange.all())) {
      return !cursor.next();
    }
  }

  private static @Nullable String text(Store store, byte[] key) {
    byte[] value = store.get(key);
    return value == null ? null : new String(value, UTF_8);
  }

  private static void deleteTree(Path root) throws IOException {
    if (Files.exists(root)) {
      try (Stream<Path> tree = Files.walk(root)) {
        for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}

package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.directory.OptionsFile;
import dev.ogive.rocksdb.internal.table.RocksProperties;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** The column families of an open database, and whether each can be served. Thread-safe. */
final class TrackedFamilies {
  /**
   * A family is served only with these options. They ensure that keys sort bytewise, that
   * compactions change no value, and that memtables are flushed in order.
   */
  private static final Map<String, Pattern> REQUIRED_OPTIONS =
      new TreeMap<>(
          Map.of(
              "comparator",
              Pattern.compile(Pattern.quote(RocksProperties.BYTEWISE)),
              "experimental_mempurge_threshold",
              Pattern.compile("0(\\.0*)?"),
              "compaction_filter",
              Pattern.compile("nullptr"),
              "compaction_filter_factory",
              Pattern.compile("nullptr"),
              "compaction_style",
              Pattern.compile("kCompactionStyle(Level|Universal|None)")));

  private static final int HEAP_PER_SAMPLE_BYTE = 32;

  private final RocksDB db;
  private final Path directory;
  private final boolean unorderedWrites;
  private final HandleCopies handleCopies;
  private final Map<Integer, TrackedFamily> byId = new ConcurrentHashMap<>();
  private final Map<TrackedFamily, String> refusals = new ConcurrentHashMap<>();

  /**
   * Each change makes a new map, so that readers need no lock. It compares by identity, because a
   * handle's own hashCode is a slow native call.
   */
  private volatile IdentityHashMap<ColumnFamilyHandle, TrackedFamily> byHandle =
      new IdentityHashMap<>();

  /**
   * The newest OPTIONS file and sequence number before RocksDB opened or created some families.
   * Only a newer OPTIONS file describes them, and they hold no write from before that number.
   */
  record Baseline(long optionsNumber, long sequence) {}

  TrackedFamilies(RocksDB db, Path directory, boolean unorderedWrites) {
    this.db = db;
    this.directory = directory;
    this.unorderedWrites = unorderedWrites;
    handleCopies = new HandleCopies(db);
  }

  static Baseline baseline(Path directory, long sequence) {
    try {
      return new Baseline(OptionsFile.latestNumber(directory), sequence);
    } catch (IOException e) {
      return new Baseline(Long.MAX_VALUE, sequence);
    }
  }

  /** Takes RocksDB's handles, and returns those that the application is to use. */
  synchronized List<ColumnFamilyHandle> add(List<ColumnFamilyHandle> handles, Baseline before)
      throws RocksDBException {
    Function<byte[], Map<String, String>> options = optionsWrittenSince(before);
    IdentityHashMap<ColumnFamilyHandle, TrackedFamily> grown = new IdentityHashMap<>(byHandle);
    List<ColumnFamilyHandle> given = new ArrayList<>();
    for (ColumnFamilyHandle handle : handles) {
      TrackedFamily family =
          track(handle, refusal(options.apply(handle.getName())), before.sequence());
      byId.put(family.id, family);
      grown.put(family.handle, family);
      given.add(family.handle);
    }
    byHandle = grown;
    // Many families must not fill a small heap with their samples.
    long share = Runtime.getRuntime().maxMemory() / HEAP_PER_SAMPLE_BYTE / byId.size();
    int sampleBytes = (int) Math.min(TrackedFamily.MISS_SAMPLE_BYTES, share);
    byId.values().forEach(family -> family.misses.setBudgetBytes(sampleBytes));
    return given;
  }

  /** Only a family that is polled through its handle needs a copy of it for the application. */
  private TrackedFamily track(ColumnFamilyHandle handle, @Nullable String refusal, long sequence)
      throws RocksDBException {
    int id = handle.getID();
    ColumnFamilyHandle copy = id != 0 && refusal == null ? handleCopies.copyOf(handle) : null;
    FlushWatch flushes = new FlushWatch(db, copy == null ? null : handle, sequence);
    TrackedFamily family =
        new TrackedFamily(id, handle.getName(), copy == null ? handle : copy, flushes);
    if (refusal != null) {
      refuse(family, refusal);
    } else if (id != 0 && copy == null) {
      refuse(family, "this release of RocksJava does not let its handle be copied");
    }
    return family;
  }

  /** Call this before a family's options change, with the changes as {@code a=1;b=2}. */
  void optionsChanging(TrackedFamily family, String changes) {
    for (String change : changes.split(";", -1)) {
      String[] parts = change.split("=", 2);
      Pattern required = REQUIRED_OPTIONS.get(parts[0]);
      if (required != null && !required.matcher(parts[1]).matches()) {
        refuse(family, parts[0] + " is " + parts[1]);
      }
    }
  }

  private void refuse(TrackedFamily family, String reason) {
    family.stop();
    refusals.put(family, family + " is left to RocksDB: " + reason);
  }

  private Function<byte[], Map<String, String>> optionsWrittenSince(Baseline before) {
    try {
      OptionsFile file = OptionsFile.latest(directory);
      return file.number() > before.optionsNumber() ? file::family : name -> Map.of();
    } catch (IOException e) {
      return name -> Map.of();
    }
  }

  private @Nullable String refusal(Map<String, String> options) {
    if (unorderedWrites) {
      return "unordered_write is set";
    }
    if (options.isEmpty()) {
      return "its options are not in a new OPTIONS file on the local disk";
    }
    for (Map.Entry<String, Pattern> required : REQUIRED_OPTIONS.entrySet()) {
      String value = options.getOrDefault(required.getKey(), "unknown");
      if (!required.getValue().matcher(value).matches()) {
        return required.getKey() + " is " + value;
      }
    }
    return null;
  }

  /** Forgets the families whose handles the application has closed, and frees the handles. */
  synchronized boolean releaseClosed() {
    List<TrackedFamily> closed =
        all().stream().filter(each -> each.id != 0 && !each.handle.isOwningHandle()).toList();
    if (closed.isEmpty()) {
      return false;
    }
    IdentityHashMap<ColumnFamilyHandle, TrackedFamily> rest = new IdentityHashMap<>(byHandle);
    for (TrackedFamily family : closed) {
      family.stop();
      family.flushes.close();
      byId.remove(family.id);
      refusals.remove(family);
      rest.remove(family.handle);
    }
    byHandle = rest;
    return true;
  }

  /** Closes the application's handles, as closing a plain RocksDB does. */
  synchronized void closeHandles() {
    for (TrackedFamily family : all()) {
      family.handle.close();
      family.flushes.close();
    }
  }

  @Nullable TrackedFamily withHandle(@Nullable ColumnFamilyHandle handle) {
    return byHandle.get(handle);
  }

  @Nullable TrackedFamily withId(int id) {
    return byId.get(id);
  }

  List<TrackedFamily> all() {
    return List.copyOf(byId.values());
  }

  List<String> refusals() {
    return refusals.values().stream().sorted().toList();
  }
}

package dev.ogive.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.level.Layout;
import dev.ogive.internal.level.Levels;
import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.Manifest.FamilyEntry;
import dev.ogive.internal.manifest.Manifest.Logs;
import dev.ogive.internal.manifest.Manifest.TableEntry;
import dev.ogive.internal.manifest.Ownership;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A store's column families, their tables and the logs that it needs. Its monitor is the catalog
 * lock, under which every view changes.
 *
 * <p>A change has four steps, so that even an {@code OutOfMemoryError} cannot leave half of it.
 * First all that it needs in memory is built aside. Then the manifest is saved. Then memory is
 * switched by assignments alone, which cannot fail. Last, what was replaced is released, where a
 * failure can only leave a file behind.
 */
public final class Catalog {
  private record State(
      Map<Integer, Family> families, int nextFamilyId, long flushedSequence, Logs logs) {
    State with(Collection<Family> all, int nextId) {
      Map<Integer, Family> byId = new LinkedHashMap<>();
      all.forEach(family -> byId.put(family.id(), family));
      return new State(byId, nextId, flushedSequence, logs);
    }

    State with(Logs changed) {
      return new State(families, nextFamilyId, flushedSequence, changed);
    }

    State flushedTo(long sequence) {
      return new State(families, nextFamilyId, Math.max(flushedSequence, sequence), logs);
    }
  }

  /** A manifest, and pins that keep its tables on disk until this is closed. */
  public record Pinned(Manifest manifest, List<Levels> levels) implements AutoCloseable {
    public List<LiveTable> tables() {
      return levels.stream().flatMap(it -> it.layout().tables().stream()).toList();
    }

    @Override
    public void close() {
      levels.forEach(Levels::unpin);
    }
  }

  private final ManifestWriter manifests;
  private final AtomicLong nextFileNumber;
  private final Timeline timeline;
  private volatile State state;
  private volatile long syncedSequence;

  /** Takes the manifest as it should be, with every log that was found, and its families. */
  public Catalog(
      StoreDirectory directory,
      Ownership ownership,
      Manifest manifest,
      List<Family> families,
      Timeline timeline) {
    this.timeline = timeline;
    manifests = new ManifestWriter(directory, ownership, manifest.logs().needed());
    nextFileNumber = new AtomicLong(manifest.nextFileNumber());
    state =
        new State(Map.of(), 0, manifest.flushedSequence(), manifest.logs())
            .with(families, manifest.nextFamilyId());
  }

  public long newFileNumber() {
    return nextFileNumber.getAndIncrement();
  }

  /** The last write that the tables hold. */
  public long flushedSequence() {
    return state.flushedSequence;
  }

  /** The tables hold all that the logs below this number do. */
  public long firstLog() {
    return state.logs.first();
  }

  /** Oldest first. */
  public List<Family> families() {
    return List.copyOf(state.families.values());
  }

  public @Nullable Family family(int id) {
    return state.families.get(id);
  }

  public @Nullable Family family(String name) {
    return state.families.values().stream()
        .filter(it -> it.name().equals(name))
        .findAny()
        .orElse(null);
  }

  /** The caller keeps writes out. */
  public synchronized Family createFamily(String name, TableOptions options) throws IOException {
    Family family = new Family(state.nextFamilyId, name, options, Layout.EMPTY, new Memtable());
    List<Family> all = new ArrayList<>(families());
    all.add(family);
    save(state.with(all, family.id() + 1));
    return family;
  }

  /** The caller keeps writes out. */
  public synchronized void dropFamily(Family family) throws IOException {
    List<Family> rest = new ArrayList<>(families());
    rest.remove(family);
    State next = state.with(rest, state.nextFamilyId);
    String reason = "The column family '" + family.name() + "' was dropped";
    manifests.save(describe(next, Map.of()), List.of());
    state = next;
    Levels last = family.end(reason);
    last.layout().tables().forEach(LiveTable::markObsolete);
    last.retire();
    manifests.deleteAbandoned();
  }

  /**
   * Takes a new, empty log among those that the store needs, and returns its chain. If the manifest
   * lists an older log, a later commit may list this one, which spares the writer three fsyncs.
   */
  public synchronized long addLog(long number) throws IOException {
    Logs logs = state.logs;
    if (logs.needed().isEmpty()) {
      save(state.with(Logs.newChain(logs.first()).with(number)));
    } else if (manifests.isInDoubt()) {
      save(state.with(logs.with(number)));
    } else {
      state = state.with(logs.with(number));
    }
    return state.logs.chain();
  }

  /** Saves a manifest that lists every log, and says that this write must be found in them. */
  public synchronized void recordSync(long sequence) throws IOException {
    save(state.with(state.logs.syncedTo(sequence)));
  }

  /**
   * Has every later manifest say that this write must be found, so that none opens with an older
   * copy of a log. It takes no lock, since a sync must not wait for a commit.
   */
  public void noteSync(long sequence) {
    syncedSequence = sequence;
  }

  private void save(State next) throws IOException {
    manifests.save(describe(next, Map.of()), List.of());
    state = next;
    manifests.deleteAbandoned();
  }

  /** Commits a change that brings no new writes into the tables. */
  public void commit(TableChange change) throws IOException {
    commit(List.of(change), 0, 0);
  }

  /**
   * Commits changes after which the tables hold every write up to a sequence, and all the logs
   * below a number. Readers see that sequence from then on.
   */
  public synchronized void commit(List<TableChange> changes, long firstLog, long sequence)
      throws IOException {
    List<Family.NextView> views = new ArrayList<>(changes.size());
    State next;
    try {
      next = state.with(state.logs.from(firstLog)).flushedTo(sequence);
      Map<Family, Layout> layouts = new HashMap<>();
      List<LiveTable> created = new ArrayList<>();
      for (TableChange change : changes) {
        Family family = change.family();
        if (family.isLive()) {
          layouts.put(family, change.edit().apply(family.layout()));
          views.add(family.withTables(layouts.get(family), change.flushed()));
          created.addAll(change.created());
        } else {
          change.created().forEach(LiveTable::discard);
        }
      }
      manifests.save(describe(next, layouts), created);
    } catch (IOException | RuntimeException | Error e) {
      changes.forEach(change -> change.created().forEach(manifests::abandon));
      views.forEach(Family.NextView::abandon);
      throw e;
    }
    publish(views);
    state = next;
    timeline.advanceTo(sequence);
    views.forEach(Family.NextView::releaseReplaced);
    manifests.deleteAbandoned();
  }

  /**
   * Gives every family that was written to a new memtable, all or none, and returns the old ones.
   * Those lose what a failed write left past the last sequence. The caller keeps writes out.
   */
  public synchronized Map<Family, Memtable> sealMemtables(long lastSequence) {
    Map<Family, Memtable> sealed = new LinkedHashMap<>();
    List<Family.NextView> views = new ArrayList<>();
    for (Family family : families()) {
      if (!family.active().isEmpty()) {
        family.active().endAt(lastSequence);
        sealed.put(family, family.active());
        views.add(family.withNewMemtable());
      }
    }
    publish(views);
    return sealed;
  }

  private static void publish(List<Family.NextView> views) {
    // By index, because an iterator would have to be allocated.
    for (int i = 0; i < views.size(); i++) {
      views.get(i).publish();
    }
  }

  public synchronized Pinned pin() {
    Manifest manifest = describe(state, Map.of());
    return new Pinned(
        manifest, families().stream().map(it -> requireNonNull(it.pinLevels())).toList());
  }

  private Manifest describe(State described, Map<Family, Layout> changed) {
    List<FamilyEntry> entries = new ArrayList<>();
    for (Family family : described.families.values()) {
      Layout layout = changed.getOrDefault(family, family.layout());
      List<TableEntry> tables = new ArrayList<>();
      for (int level = 0; level < Manifest.LEVELS; level++) {
        for (LiveTable table : layout.level(level)) {
          tables.add(table.entryAt(level));
        }
      }
      entries.add(new FamilyEntry(family.id(), family.name(), tables));
    }
    return new Manifest(
        nextFileNumber.get(),
        described.flushedSequence,
        described.logs.syncedTo(syncedSequence),
        described.nextFamilyId,
        entries);
  }

  public synchronized void close(String reason) {
    families().forEach(family -> family.end(reason).retire());
  }
}

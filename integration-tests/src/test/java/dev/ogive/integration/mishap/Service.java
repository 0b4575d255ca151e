package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.HOME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.SharedResources;
import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.TableStats;
import dev.ogive.integration.Stores;
import dev.ogive.integration.crash.Step;
import dev.ogive.integration.crash.Step.Kind;
import dev.ogive.integration.disk.Outsider;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.integration.mishap.Harm.Severity;
import dev.ogive.internal.engine.LocalStore;
import dev.ogive.table.Compression;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;

/** Takes a store through steps, and lets a call fail only as far as the harm done explains. */
final class Service implements SimulatedDisk.Hook {
  private static final int ATTEMPTS = 3;

  /** Writes wait at 12 tables, and a recovery or an ingest may add a few more. */
  private static final int MAX_LEVEL_0_TABLES = 20;

  final Model model = new Model();
  final Harm harm = new Harm();
  final List<Copy> checkpoints = new ArrayList<>();

  /** Runs before each call on the disk. */
  Runnable atCall = () -> {};

  private final Queue<Runnable> backgroundWork = new ArrayDeque<>();
  private final Random random;
  private final StoreOptions.Builder options;
  private final boolean syncWrites;
  private SimulatedDisk disk;
  private Store store;
  private Snapshot snapshot;
  private List<TreeMap<String, String>> atSnapshot;
  private boolean holdsLock;
  private boolean powerWasLost;
  private boolean savedManifest;
  private int readsToFail;
  private int paths;

  Service(long seed) {
    random = new Random(seed);
    syncWrites = random.nextInt(5) == 0;
    SharedResources resources =
        SharedResources.builder()
            .executor(random.nextBoolean() ? backgroundWork::add : Stores.AT_ONCE)
            .cacheBytes(random.nextBoolean() ? 0 : 1 << 20)
            .maxOpenFiles(random.nextBoolean() ? 2 : 128)
            .build();
    // A weak filter is quick to build, and lets more gets through to the damage.
    double[] rates = {0.01, 0.3, 0.3, 1};
    double rate = rates[random.nextInt(rates.length)];
    FilterOptions filter = FilterOptions.builder().falsePositiveRate(rate).build();
    TableOptions table =
        TableOptions.builder()
            .pageBytes(512 << random.nextInt(4))
            .filter(filter)
            .pointIndex(random.nextInt(4) == 0)
            .compression(random.nextInt(4) == 0 ? Compression.LZ4 : Compression.NONE)
            .build();
    options =
        StoreOptions.builder()
            .resources(resources)
            .memtableBytes(4 << 10)
            .tableBytes(4 << 10)
            .syncWrites(syncWrites)
            .readMode(ReadMode.values()[random.nextInt(4) % ReadMode.values().length])
            .table(table);
    disk = new SimulatedDisk(seed);
    disk.setHook(this);
  }

  SimulatedDisk disk() {
    return disk;
  }

  boolean holdsLock() {
    return holdsLock;
  }

  void failNextReads(int count) {
    readsToFail = count;
  }

  @Override
  public void before(String call) throws IOException {
    atCall.run();
    if (call.startsWith("read ") || call.startsWith("map ")) {
      if (readsToFail > 0) {
        readsToFail--;
        harm.disturbed = true;
        throw new IOException("Input/output error");
      }
      if (call.contains(HOME + "/")
          && harm.unreadable.contains(call.substring(call.lastIndexOf('/') + 1))) {
        harm.disturbed |= !call.endsWith(".sst");
        throw new IOException("Input/output error");
      }
    }
  }

  @Override
  public void after(String call) {
    // What a recovery saves vouches only for what it found.
    if (store != null && call.equals("rename " + HOME.resolve("MANIFEST.tmp"))) {
      model.saveManifest();
      savedManifest = true;
    }
  }

  Audit audit(List<TreeMap<String, String>> states) {
    return new Audit(
        states, (family, first, last) -> harm.mayFailRead(disk, family, first, last), random);
  }

  Copy copy(Copy.Origin origin) {
    int index = model.acknowledged();
    return new Copy(
        origin,
        new Outsider(disk).copyOf(HOME),
        model.since(index),
        model.since(model.syncedAtManifest()),
        origin == Copy.Origin.TWIN ? 0 : index);
  }

  /** Returns false if the store refuses. Sometimes a reader looks first. */
  boolean open() {
    if (harm.mayRefuseOpen() && random.nextInt(3) == 0) {
      new Opening(this, powerWasLost).open(options, true);
    }
    holdsLock = true;
    store = new Opening(this, powerWasLost).open(options, false);
    holdsLock = store != null;
    powerWasLost &= harm.disturbed;
    return store != null;
  }

  /** Ends the process in the way that the kind says. */
  void stop(Kind kind) {
    harm.disturbed = false;
    SimulatedDisk old = disk;
    if (kind == Kind.REOPEN) {
      close();
    } else {
      powerWasLost |= kind == Kind.POWER_LOSS;
      disk = kind == Kind.KILL ? old.afterKill() : old.afterPowerLoss();
      disk.setHook(this);
      Stores.abandon(store, old);
    }
    assertThat(old.openHandles()).as("left open by close").isEmpty();
    backgroundWork.clear();
    store = null;
    snapshot = null;
    holdsLock = false;
  }

  private void close() {
    try {
      store.close();
    } catch (OgiveException e) {
      if (!harm.disturbed && harm.severity != Severity.LASTING) {
        throw new AssertionError("No damage explains the failure of close", e);
      }
      return;
    }
    model.sync();
    if (!harm.disturbed && harm.severity == Severity.MENDABLE) {
      harm.keepOnlyTables();
    }
  }

  void call(Step step) {
    for (int attempt = 1; !attempt(step, attempt); attempt++) {
      model.fail();
      audit(model.now()).readAll(store);
      if (attempt == ATTEMPTS || harm.severity == Severity.LASTING || readsAllTables(step)) {
        return;
      }
    }
    model.acknowledge();
    if (step.kind().syncs || (syncWrites && step.kind() == Kind.WRITE)) {
      model.sync();
    }
    if (savedManifest && step.kind() == Kind.SYNC) {
      model.saveManifest();
    }
    if (step.kind() == Kind.FLUSH) {
      checkLevel0IsShort();
    }
  }

  private static boolean readsAllTables(Step step) {
    return step.kind() == Kind.COMPACT || step.kind() == Kind.CHECKPOINT;
  }

  private boolean attempt(Step step, int attempt) {
    harm.disturbed = false;
    savedManifest = false;
    model.begin(step);
    try {
      perform(step);
      return true;
    } catch (OgiveException e) {
      if (harm.disturbed
          || harm.severity == Severity.LASTING
          || (harm.severity == Severity.MENDABLE && attempt < ATTEMPTS)
          || (readsAllTables(step) && !harm.tables.isEmpty())) {
        return false;
      }
      throw new AssertionError("No damage explains the failure of " + step.kind(), e);
    }
  }

  private void perform(Step step) {
    switch (step.kind()) {
      case WRITE -> step.writeTo(store);
      case READ -> read();
      case SNAPSHOT -> {
        if (snapshot != null) {
          snapshot.close();
        }
        snapshot = store.snapshot();
        atSnapshot = new ArrayList<>(model.now());
      }
      case BACKGROUND_WORK -> {
        for (Runnable work; (work = backgroundWork.poll()) != null; ) {
          work.run();
        }
      }
      case SYNC -> store.sync();
      case FLUSH -> store.flush();
      case COMPACT -> store.compact();
      case INGEST -> store.family(step.family()).ingest(download(step));
      case INGEST_BY_MOVING -> store.family(step.family()).ingestByMoving(download(step));
      case DROP_FAMILY -> store.dropFamily(step.family());
      case CHECKPOINT -> checkpoint();
      default -> throw new AssertionError(step.kind());
    }
  }

  private void read() {
    audit(model.now()).sample(store);
    if (snapshot != null) {
      audit(atSnapshot).sample(snapshot, Store.DEFAULT_FAMILY);
    }
  }

  private List<Path> download(Step step) {
    Path file = Path.of("/disk/incoming", "table-" + paths++);
    disk.put(file, step.asTable());
    return List.of(file);
  }

  /** A checkpoint that returns must open, and may hold no more damage than the store. */
  private void checkpoint() {
    Path path = Path.of(random.nextBoolean() ? "/disk" : "/backup", "checkpoint-" + paths++);
    store.checkpoint(path);
    List<TreeMap<String, String>> states = new ArrayList<>(model.now());
    boolean intact = harm.tables.isEmpty() && !harm.everyTable;
    if (intact) {
      checkpoints.add(
          new Copy(
              Copy.Origin.CHECKPOINT,
              new Outsider(disk).copyOf(path),
              List.copyOf(states),
              List.of(),
              model.acknowledged()));
    }
    StoreOptions reader = Stores.on(Stores.NEVER).readOnly(true).build();
    try (Store copy = LocalStore.open(path, reader, disk.afterPowerLoss())) {
      new Audit(states, (family, first, last) -> !intact, random).readAll(copy);
    } catch (OgiveException e) {
      if (intact || !harm.disturbed) {
        throw new AssertionError("A checkpoint does not open", e);
      }
    }
  }

  /** Compaction goes on above a damaged table for as long as there is a level above it. */
  private void checkLevel0IsShort() {
    List<TableStats> tables = store.stats().tables();
    if (harm.severity == Severity.NONE
        && tables.stream().noneMatch(it -> it.damaged() && it.level() == 1)) {
      for (String family : store.familyNames()) {
        assertThat(
                tables.stream().filter(it -> it.level() == 0 && it.family().equals(family)).count())
            .as("tables on level 0")
            .isLessThanOrEqualTo(MAX_LEVEL_0_TABLES);
      }
    }
  }
}

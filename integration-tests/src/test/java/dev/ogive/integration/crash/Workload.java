package dev.ogive.integration.crash;

import static dev.ogive.integration.Stores.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.integration.Stores;
import dev.ogive.integration.crash.Step.Kind;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.Compression;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;

/** Takes a store on a simulated disk through seeded steps, on one thread, as a service would. */
final class Workload {
  private final Promises promises = new Promises();
  private final Queue<Runnable> backgroundWork = new ArrayDeque<>();
  private final Map<Path, Map<String, String>> checkpoints = new LinkedHashMap<>();
  private final Recoveries recoveries;
  private final Random random;
  private final List<Step> steps;
  private final StoreOptions.Builder options;
  private final boolean syncWrites;
  private final SimulatedDisk.Hook hook;

  private SimulatedDisk disk;
  private Store store;
  private Snapshot snapshot;
  private Path checkpointUnderWay;
  private int checkpointAttempts;
  private int position = -1;
  private boolean watched = true;
  private boolean faulted;

  /** A log's fsync failed, and its writes may not be in tables. The next open cannot know. */
  private boolean logInDoubt;

  /** The hook hears the store's calls, but not those that only check its contents. */
  Workload(long seed, double scale, Recoveries recoveries, SimulatedDisk.Hook hook) {
    this.recoveries = recoveries;
    this.hook = hook;
    random = new Random(seed);
    steps = Step.workload(random, scale);
    syncWrites = Math.floorMod(seed, 4) == 3;
    Compression compression = Math.floorMod(seed, 5) == 2 ? Compression.LZ4 : Compression.NONE;
    options =
        Stores.on(Math.floorMod(seed, 2) == 0 ? backgroundWork::add : Stores.AT_ONCE)
            .memtableBytes(4 << 10)
            .tableBytes(4 << 10)
            .syncWrites(syncWrites)
            .readMode(Math.floorMod(seed, 3) == 2 ? ReadMode.POSITIONAL : ReadMode.MAPPED)
            .table(TableOptions.builder().pageBytes(2048).compression(compression).build());
    use(new SimulatedDisk(seed));
  }

  private void use(SimulatedDisk next) {
    if (store != null) {
      Stores.abandon(store, disk);
    }
    disk = next;
    backgroundWork.clear();
    disk.setHook(
        new SimulatedDisk.Hook() {
          @Override
          public void before(String call) throws IOException {
            try {
              if (watched) {
                hook.before(call);
              }
            } catch (IOException e) {
              faulted = true;
              logInDoubt |= call.matches("sync .*log");
              throw e;
            }
          }

          @Override
          public void after(String call) {
            if (watched) {
              hook.after(call);
            }
          }
        });
  }

  String describe() {
    return position <= 0 ? "the first open" : "step " + position + ", " + step().kind();
  }

  private Step step() {
    return steps.get(Math.min(position, steps.size()) - 1);
  }

  /** Checks what a kill and a power loss would leave now. */
  void checkCrashes() {
    recoveries.checkCrashes(disk, promises);
    if (checkpointUnderWay != null) {
      recoveries.checkCheckpoint(disk, checkpointUnderWay, promises.current(), false);
    }
  }

  /** Returns false if no step was left. */
  boolean advance() {
    if (++position > steps.size()) {
      return false;
    }
    if (position == 0) {
      open();
      return true;
    }
    Step step = step();
    switch (step.kind()) {
      case REOPEN -> close();
      case KILL -> use(disk.afterKill());
      case POWER_LOSS -> {
        use(disk.afterPowerLoss());
        promises.afterKill.addAll(promises.afterPowerLoss);
      }
      default -> {
        call(step);
        return true;
      }
    }
    open();
    return true;
  }

  /** Returns false if the action failed, which only a fault of the disk may make it do. */
  private boolean attempt(Runnable action) {
    faulted = false;
    try {
      action.run();
      return true;
    } catch (OgiveException e) {
      if (!faulted) {
        throw new AssertionError("A call failed though the disk worked", e);
      }
      return false;
    } catch (Errors.NoHeap | Errors.OtherError injected) {
      return false;
    }
  }

  private void open() {
    snapshot = null;
    while (!attempt(() -> store = Stores.open(disk, options))) {
      assertThat(disk.openHandles()).as("left open by a failed open").isEmpty();
    }
    TreeMap<String, String> found = contents();
    Promises.check("The opened store", found, promises.afterKill);
    promises.acknowledged(found);
  }

  private void close() {
    if (attempt(store::close) && !logInDoubt) {
      promises.synced();
    }
    assertThat(disk.openHandles()).as("left open by close").isEmpty();
  }

  private void call(Step step) {
    if (step.kind() == Kind.DROP_FAMILY && logInDoubt) {
      return;
    }
    TreeMap<String, String> next = promises.begin(step);
    while (!attempt(() -> perform(step))) {
      TreeMap<String, String> found = contents();
      Promises.check("The store after a failed call", found, List.of(promises.current(), next));
      promises.observed(found);
      if (random.nextInt(3) == 0) {
        return;
      }
    }
    boolean writes = step.kind() == Kind.WRITE;
    if (writes || step.kind().syncs) {
      promises.acknowledged(next);
      logInDoubt &= step.kind() == Kind.DROP_FAMILY;
    }
    if (step.kind().syncs || (writes && syncWrites)) {
      promises.synced();
    }
  }

  private void perform(Step step) {
    switch (step.kind()) {
      case WRITE -> step.writeTo(store);
      case READ -> {
        for (int key = 0; key < 130; key += 13) {
          assertThat(Stores.text(store.get(bytes(Step.key(key)))))
              .isEqualTo(promises.current().get("default/" + Step.key(key)));
        }
      }
      case SNAPSHOT -> toggleSnapshot();
      case BACKGROUND_WORK -> {
        while (!backgroundWork.isEmpty()) {
          backgroundWork.remove().run();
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

  private void toggleSnapshot() {
    if (snapshot == null) {
      snapshot = store.snapshot();
    } else {
      snapshot.close();
      snapshot = null;
    }
  }

  private void checkpoint() {
    String fileSystem = checkpointAttempts++ % 2 == 0 ? "/disk" : "/backup";
    Path path = Path.of(fileSystem, "checkpoints", Integer.toString(checkpointAttempts));
    checkpointUnderWay = path;
    try {
      store.checkpoint(path);
    } finally {
      checkpointUnderWay = null;
    }
    checkpoints.put(path, promises.current());
    recoveries.checkCheckpoint(disk, path, promises.current(), true);
  }

  /** The file is not synced. A move that threw may have taken it all the same. */
  private List<Path> download(Step step) {
    Path file = Path.of("/disk/incoming", position + ".sst");
    if (!disk.names(file.getParent()).contains(file.getFileName().toString())) {
      disk.put(file, step.asTable());
    }
    return List.of(file);
  }

  private TreeMap<String, String> contents() {
    watched = false;
    try {
      return Stores.contents(store);
    } finally {
      watched = true;
    }
  }

  /** Checks the contents and every checkpoint, and closes the store. */
  void finish() {
    Promises.check("The store at the end", contents(), List.of(promises.current()));
    close();
    checkCrashes();
    checkpoints.forEach((path, held) -> recoveries.checkCheckpoint(disk, path, held, true));
  }
}

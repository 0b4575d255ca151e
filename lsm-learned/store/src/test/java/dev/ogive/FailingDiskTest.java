package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.ogive.table.ChildJvm;
import dev.ogive.table.OgiveException;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A full or failing disk gives a clear error, loses nothing, and needs no restart. */
class FailingDiskTest {
  private final TestDisk disk = new TestDisk().withoutSyncs();
  @TempDir Path directory;
  @TempDir Path scratch;

  @AfterEach
  void nothingLeaks() {
    disk.assertNothingOpen();
  }

  private static void assertFails(ThrowingCallable call) {
    assertThatExceptionOfType(OgiveException.class)
        .isThrownBy(call)
        .withMessageContaining("No space left on device");
  }

  private void assertSurvivesAKill(int keys) throws IOException {
    try (Store copy = Store.open(Stores.copy(directory, scratch.resolve("copy" + keys)))) {
      assertThat(count(copy)).isEqualTo(keys);
    }
  }

  /** Fails the first directory sync after a rename, which leaves either manifest in force. */
  private void failManifestSwitch() {
    AtomicBoolean renamed = new AtomicBoolean();
    disk.hook =
        call -> {
          if (call.equals("rename MANIFEST.tmp")) {
            renamed.set(true);
          } else if (call.equals("sync-directory") && renamed.getAndSet(false)) {
            throw new IOException("No space left on device");
          }
        };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "create .*log",
        "append .*log",
        "create .*sst",
        "append .*sst",
        "sync .*sst",
        "append MANIFEST.tmp",
        "sync MANIFEST.tmp",
        "rename .*",
        "sync-directory",
        "(create|append) .*"
      })
  void writesStopAndResume(String failing) throws IOException {
    AtomicLong written = new AtomicLong(1_000);
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      putRange(store, 0, written.get());
      disk.fail(failing);
      for (int attempt = 0; attempt < 3; attempt++) {
        assertFails(
            () -> {
              for (; written.get() < 10_000; written.incrementAndGet()) {
                store.put(number(written.get()), value(written.get()));
              }
            });
      }
      assertThat(count(store)).isEqualTo(written.intValue());
      assertSurvivesAKill(written.intValue());

      disk.heal();
      putRange(store, written.get(), 10_000);
      assertSurvivesAKill(10_000);
      store.flush();
      assertThat(Stores.files(directory, ".sst")).hasSameSizeAs(store.stats().tables());
      assertThat(Stores.files(directory, ".log")).isEmpty();
    }
  }

  @Test
  void aFamilyCanBeDroppedAfterASyncHasFailed() throws IOException {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      store.family("doomed");
      putRange(store, 0, 100);
      disk.fail("sync .*log");
      assertFails(store::sync);
      disk.heal();

      store.dropFamily("doomed");
      assertThat(store.familyNames()).containsExactly(Store.DEFAULT_FAMILY);
      assertSurvivesAKill(100);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"append .*sst", "sync .*sst", "append MANIFEST.tmp", "switch"})
  void aFailedCompactionChangesNothing(String failing) throws IOException {
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      putRange(store, 0, 3_000);
      store.flush();
      if (failing.equals("switch")) {
        failManifestSwitch();
      } else {
        disk.fail(failing);
      }
      assertFails(store::compact);
      assertThat(count(store)).isEqualTo(3_000);
      assertSurvivesAKill(3_000);
      disk.heal();
      store.compact();
      assertThat(Stores.files(directory, ".sst")).hasSameSizeAs(store.stats().tables());
    }
  }

  @Test
  void aFailedFsyncIsNeverRetried() {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      putRange(store, 0, 10);
      disk.fail("sync .*");
      assertFails(store::sync);
      assertFails(store::sync);
      assertFails(() -> putRange(store, 10, 11));

      List<String> calls = new ArrayList<>();
      disk.hook = calls::add;
      store.sync();
      assertThat(calls).noneMatch(call -> call.matches("sync .*log"));
      assertThat(store.stats().tableEntries()).isEqualTo(10);
    }
  }

  @Test
  void aFullDiskDoesNotKeepReadersOut() throws IOException {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      putRange(store, 0, 10);
      Stores.syncAndKill(store, directory);
    }
    disk.fail("(create|append) .*");
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      assertThat(count(store)).isEqualTo(10);
      assertFails(() -> putRange(store, 10, 11));
      disk.heal();
      putRange(store, 10, 11);
      assertThat(count(store)).isEqualTo(11);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void recoveredWritesThatCannotBeFlushedAreSyncedByADropOrAClose(boolean drop) throws IOException {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      store.family("f");
      putRange(store, 0, 10);
      Stores.copy(directory, scratch);
    }
    disk.fail("create .*sst");
    Store store = disk.open(scratch, Stores.on(NEVER));
    List<String> calls = new ArrayList<>();
    TestDisk.Hook full = disk.hook;
    disk.hook =
        call -> {
          full.before(call);
          calls.add(call);
        };
    if (drop) {
      store.dropFamily("f");
    }
    store.close();
    assertThat(calls.get(0)).matches("sync .*log");
  }

  @Test
  void aTableWhoseFsyncFailedIsCopiedInsteadOfSyncedAgain() {
    Path table = Stores.table(scratch.resolve("table"), 0, 10, value(0));
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      disk.fail("sync .*");
      assertFails(() -> store.ingestByMoving(List.of(table)));

      List<String> calls = new ArrayList<>();
      disk.hook = calls::add;
      store.ingestByMoving(List.of(table));
      assertThat(calls).noneMatch(call -> call.startsWith("link"));
      assertThat(count(store)).isEqualTo(10);
    }
  }

  @Test
  void writesAfterAnIngestOfUnknownOutcomeSurvive() throws IOException {
    Path table = Stores.table(scratch.resolve("table"), 100, 200, value(0));
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      failManifestSwitch();
      assertFails(() -> store.ingestByMoving(List.of(table)));
      assertThat(table).exists();
      assertThat(count(store)).isZero();
      disk.heal();
      putRange(store, 0, 3);
      assertSurvivesAKill(3);
    }
  }

  @Test
  void writesAfterADropOfUnknownOutcomeSurvive() throws IOException {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      ColumnFamily family = store.family("f");
      failManifestSwitch();
      assertFails(() -> store.dropFamily("f"));
      disk.heal();
      putRange(family, 0, 3);
      try (Store copy = Store.open(Stores.copy(directory, scratch))) {
        assertThat(count(copy.family("f"))).isEqualTo(3);
      }
    }
  }

  @Test
  void aFailedCheckpointLeavesAnEmptyDirectory() {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      putRange(store, 0, 10);
      store.flush();
      disk.fail("append MANIFEST.tmp");
      assertFails(() -> store.checkpoint(scratch));
      assertThat(scratch).isEmptyDirectory();
    }
  }

  @Test
  void oneStoresFullDiskDoesNotStopAnotherOnTheSameBudget() {
    SharedResources shared =
        SharedResources.builder().memtableBudgetBytes(1 << 20).executor(NEVER).build();
    try (Store stuck = disk.open(directory, StoreOptions.builder().resources(shared));
        Store healthy = Store.open(scratch, StoreOptions.builder().resources(shared).build())) {
      disk.fail("create .*sst");
      assertFails(() -> putRange(stuck, 0, 100_000));
      putRange(healthy, 0, 20_000);
      assertThat(count(healthy)).isEqualTo(20_000);
      assertThat(shared.memtableBytes()).isLessThan(2 << 20);
      disk.heal();
      putRange(stuck, 0, 20_000);
    }
    assertThat(shared.memtableBytes()).isZero();
  }

  @Test
  void aCloseSyncsTheLogWhateverStopsItsFlush() {
    Store store = disk.open(directory, Stores.on(NEVER));
    putRange(store, 0, 10);
    List<String> calls = new ArrayList<>();
    disk.hook =
        call -> {
          calls.add(call);
          if (call.matches("append .*sst")) {
            throw new UnsatisfiedLinkError("a codec's native library cannot be loaded");
          }
        };
    store.close();
    assertThat(calls).contains("sync 000001.log");
    try (Store reopened = Store.open(directory)) {
      assertThat(count(reopened)).isEqualTo(10);
    }
  }

  static final class OutOfDescriptors {
    public static void main(String[] arguments) throws Exception {
      String process = Long.toString(ProcessHandle.current().pid());
      assertThat(new ProcessBuilder("prlimit", "-p", process, "--nofile=512").start().waitFor())
          .isZero();
      try (Store store = Store.open(Path.of("store"), Stores.on(NEVER).syncWrites(true).build())) {
        putRange(store, 0, 3);
        List<InputStream> taken = new ArrayList<>();
        try {
          while (true) {
            taken.add(new FileInputStream("store/MANIFEST"));
          }
        } catch (FileNotFoundException noneLeft) {
          putRange(store, 3, 6);
        }
        for (InputStream stream : taken) {
          stream.close();
        }
        assertThat(taken).isNotEmpty();
        assertThat(count(store)).isEqualTo(6);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  @EnabledOnOs(OS.LINUX)
  void aLogThatIsUnderWayIsSyncedWithoutAFreeDescriptor(String home) throws Exception {
    ChildJvm.run(home, "-Xmx64m", directory, OutOfDescriptors.class);
  }
}

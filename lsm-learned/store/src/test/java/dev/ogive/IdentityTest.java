package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.files;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A store notices when its directory, its logs, its tables or its lock are not its own. */
class IdentityTest {
  private final TestDisk disk = new TestDisk().withoutSyncs();
  @TempDir Path root;

  /** What can be done to a file behind the store's back. */
  enum Mishap {
    DELETE,
    EMPTY,
    CUT,
    REPLACE;

    void hit(Path file) throws IOException {
      byte[] bytes = Files.readAllBytes(file);
      switch (this) {
        case DELETE -> Files.delete(file);
        case EMPTY -> Files.write(file, new byte[0]);
        case CUT -> Files.write(file, Arrays.copyOf(bytes, 1_000));
        case REPLACE -> {
          Files.delete(file);
          Files.write(file, new byte[bytes.length]);
        }
      }
    }
  }

  @AfterEach
  void nothingLeaks() {
    disk.assertNothingOpen();
  }

  private Store open(String name) {
    return disk.open(root.resolve(name), Stores.on(NEVER));
  }

  private Path onlyFile(String store, String suffix) {
    assertThat(files(root.resolve(store), suffix)).hasSize(1);
    return files(root.resolve(store), suffix).get(0);
  }

  private void assertHolds(String name, int keys) {
    try (Store store = open(name)) {
      assertThat(count(store)).isEqualTo(keys);
    }
  }

  private void fill(String name, int from, int to) {
    try (Store store = open(name)) {
      putRange(store, from, to);
    }
  }

  private void assertRefused(String name, Path file, String reason) throws IOException {
    Map<Path, String> before = contents(name);
    for (boolean readOnly : new boolean[] {true, false}) {
      assertThatExceptionOfType(CorruptionException.class)
          .isThrownBy(() -> disk.open(root.resolve(name), Stores.on(NEVER).readOnly(readOnly)))
          .withMessageContainingAll(file.toString(), reason);
    }
    assertThat(contents(name)).isEqualTo(before);
  }

  private Map<Path, String> contents(String name) throws IOException {
    Map<Path, String> all = new TreeMap<>();
    for (Path file : files(root.resolve(name), "")) {
      if (!file.endsWith("LOCK")) {
        all.put(file.getFileName(), HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return all;
  }

  private void copyOver(String source, String target) throws IOException {
    for (Path file : files(root.resolve(source), "")) {
      Files.copy(
          file,
          root.resolve(target).resolve(file.getFileName()),
          StandardCopyOption.REPLACE_EXISTING);
    }
  }

  @Test
  void aStoreStaysWithTheDirectoryThatItOpened() throws IOException {
    fill("blue", 0, 10);
    fill("green", 0, 20);
    Map<Path, String> green = contents("green");
    Path link = Files.createSymbolicLink(root.resolve("current"), Path.of("blue"));
    try (Store store = open("current")) {
      Files.delete(link);
      Files.createSymbolicLink(link, Path.of("green"));
      putRange(store, 100, 105);
      store.compact();
    }
    assertThat(contents("green")).isEqualTo(green);
    assertHolds("blue", 15);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDirectoryThatTakesItsPlaceIsLeftAlone(boolean hasLock) throws IOException {
    fill("store", 0, 10);
    fill("other", 0, 20);
    if (!hasLock) {
      Files.delete(root.resolve("other/LOCK"));
    }
    Map<Path, String> other = contents("other");
    Store store = open("store");
    putRange(store, 100, 105);
    store.sync();
    Files.move(root.resolve("store"), root.resolve("moved"));
    Files.move(root.resolve("other"), root.resolve("store"));
    List<Runnable> calls =
        List.of(
            store::sync, store::flush, store::compact, () -> putRange(store, 0, 1), store::close);
    for (Runnable call : calls) {
      assertThatExceptionOfType(OgiveException.class)
          .isThrownBy(call::run)
          .withMessageContaining("Cannot");
    }
    assertThat(contents("store")).isEqualTo(other);
    assertHolds("moved", 15);
  }

  @Test
  void aCleanCloseLeavesNothingInALog() {
    fill("store", 0, 100_000);
    assertThat(files(root.resolve("store"), ".log")).isEmpty();
    assertHolds("store", 100_000);
  }

  @ParameterizedTest
  @EnumSource
  void aSyncedLogThatIsGoneOrShortFailsTheOpen(Mishap mishap) throws IOException {
    try (Store store = open("store")) {
      putRange(store, 0, 1);
      store.sync();
      putRange(store, 1, 100);
      Stores.syncAndKill(store, root.resolve("store"));
    }
    Path log = onlyFile("store", ".log");
    mishap.hit(log);
    assertRefused("store", log, "missing");
  }

  @Test
  void aLogThatWasNeverSyncedIsMissedToo() throws IOException {
    try (Store store = open("live")) {
      putRange(store, 0, 100);
      Stores.copy(root.resolve("live"), root.resolve("killed"));
    }
    Path log = onlyFile("killed", ".log");
    Files.delete(log);
    assertRefused("killed", log, "the file is missing");
  }

  @ParameterizedTest
  @EnumSource
  void aSyncNoticesWhatBecameOfTheLiveLogAndTheNextMakesTheWritesSafe(Mishap mishap)
      throws IOException {
    for (boolean syncedBefore : new boolean[] {false, true}) {
      String name = "store-" + syncedBefore;
      try (Store store = open(name)) {
        putRange(store, 0, 100);
        if (syncedBefore) {
          store.sync();
        }
        Path log = onlyFile(name, ".log");
        mishap.hit(log);
        assertThatExceptionOfType(OgiveException.class)
            .isThrownBy(store::sync)
            .withMessageContaining(log.toString());
        store.sync();
        putRange(store, 100, 110);
        Stores.copy(root.resolve(name), root.resolve(name + "-killed"));
      }
      assertHolds(name + "-killed", 110);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCheckpointCopiedOverItsStoreOpensWholeOrNamesTheStrayLog(boolean killed)
      throws IOException {
    try (Store store = open("store")) {
      putRange(store, 0, 10_000);
      store.checkpoint(root.resolve("checkpoint"));
      store.deleteRange(number(0), number(9_000));
      if (killed) {
        Stores.syncAndKill(store, root.resolve("store"));
      }
    }
    copyOver("checkpoint", "store");
    if (killed) {
      Path log = onlyFile("store", ".log");
      assertRefused("store", log, "stray");
      Files.delete(log);
    }
    assertHolds("store", 10_000);
  }

  @Test
  void aCheckpointCopiedOverARunningStoreIsNotWrittenOver() throws IOException {
    Store store = open("store");
    putRange(store, 0, 10);
    store.checkpoint(root.resolve("checkpoint"));
    putRange(store, 10, 20);
    copyOver("checkpoint", "store");
    Map<Path, String> restored = contents("store");
    assertThatThrownBy(store::flush).hasMessageContaining("MANIFEST was replaced");
    assertThat(contents("store")).isEqualTo(restored);
    assertThatThrownBy(store::close).hasMessageContaining("MANIFEST was replaced");
  }

  @ParameterizedTest
  @ValueSource(strings = {"an earlier one", "another store's"})
  void aManifestThatKnowsNothingOfTheTablesDoesNotGetThemDeleted(String whose) throws IOException {
    fill("store", 0, 10);
    open("empty").close();
    Path from = root.resolve(whose.equals("an earlier one") ? "store" : "empty");
    byte[] manifest = Files.readAllBytes(from.resolve("MANIFEST"));
    fill("store", 10, 20);
    Files.write(root.resolve("store/MANIFEST"), manifest);
    assertRefused("store", root.resolve("store"), "later writes than the manifest");
  }

  @ParameterizedTest
  @ValueSource(strings = {".sst", ".log"})
  void aFileOfAnotherStoreWithTheSameNameAndSizeIsRefused(String suffix) throws IOException {
    for (String name : List.of("one", "two")) {
      try (Store store = open(name)) {
        store.put(number(1), value(name.hashCode()));
        store.flush();
        store.put(number(2), value(name.hashCode()));
        Stores.syncAndKill(store, root.resolve(name));
      }
    }
    Path file = onlyFile("one", suffix);
    assertThat(onlyFile("two", suffix))
        .hasFileName(file.getFileName().toString())
        .hasSize(Files.size(file));
    Files.copy(onlyFile("two", suffix), file, StandardCopyOption.REPLACE_EXISTING);
    assertRefused("one", file, "another");
  }

  @ParameterizedTest
  @ValueSource(strings = {"LOCK", "MANIFEST"})
  void aDeletedLockOrManifestIsPutBack(String name) throws IOException {
    try (Store store = open("store")) {
      putRange(store, 0, 10);
      store.flush();
      Path file = root.resolve("store").resolve(name);
      Files.delete(file);
      store.sync();
      assertThat(file).exists();
      putRange(store, 10, 20);
      store.flush();
      Files.delete(file);
    }
    assertHolds("store", 20);
  }

  @Test
  void aNewTableThatIsDeletedBeforeItsCommitReplacesNothing() {
    try (Store store = open("store")) {
      putRange(store, 0, 100);
      store.flush();
      List<Path> before = files(root.resolve("store"), ".sst");
      disk.hook =
          call -> {
            for (Path table : files(root.resolve("store"), ".sst")) {
              if (call.startsWith("sync ") && !before.contains(table)) {
                Files.delete(table);
              }
            }
          };
      assertThatThrownBy(store::compact).isInstanceOf(OgiveException.class);
      disk.heal();
    }
    assertHolds("store", 100);
  }

  @Test
  void aCheckpointRefusesATableThatWasSwapped() throws IOException {
    fill("store", 0, 10);
    fill("other", 10, 20);
    try (Store store = open("store")) {
      Files.move(
          onlyFile("other", ".sst"),
          onlyFile("store", ".sst"),
          StandardCopyOption.REPLACE_EXISTING);
      assertThatThrownBy(() -> store.checkpoint(root.resolve("checkpoint")))
          .isInstanceOf(CorruptionException.class);
      assertThat(root.resolve("checkpoint")).isEmptyDirectory();
    }
  }

  @Test
  void aCheckpointGoesIntoANewVolume() throws IOException {
    Files.createDirectories(root.resolve("volume/lost+found"));
    try (Store store = open("store")) {
      putRange(store, 0, 10);
      store.checkpoint(root.resolve("volume"));
    }
    assertHolds("volume", 10);
  }

  @Test
  void anIngestChecksTheCopyThatItKeeps() {
    Path table = Stores.table(root.resolve("table"), 0, 1_000, value(0));
    try (Store store = open("store")) {
      disk.hook =
          call -> {
            if (call.matches("create .*[0-9][.]tmp")) {
              Stores.flip(table, 20_000);
            }
          };
      assertThatExceptionOfType(CorruptionException.class)
          .isThrownBy(() -> store.ingest(List.of(table)))
          .withMessageContaining(table.toString());
      assertThat(count(store)).isZero();
      assertThat(files(root.resolve("store"), ".tmp")).isEmpty();
    }
  }

  @Test
  void aDeletedLockThatCannotBePutBackAtOnceIsPutBackLater() throws IOException {
    try (Store store = open("store")) {
      putRange(store, 0, 10);
      Path lock = root.resolve("store/LOCK");
      Files.delete(lock);
      disk.fail("lock .*");
      assertThatThrownBy(store::sync).hasMessageContaining("No space left on device");
      disk.heal();
      putRange(store, 10, 20);
      store.sync();
      assertThat(lock).exists();
    }
    assertHolds("store", 20);
  }

  @Test
  void aDeletedLockIsNotPutBackAfterAnotherWriterHasComeAndGone() throws IOException {
    Store store = open("store");
    putRange(store, 0, 10);
    Files.delete(root.resolve("store/LOCK"));
    disk.fail("lock .*");
    assertThatThrownBy(store::sync).hasMessageContaining("No space left on device");
    disk.heal();
    fill("store", 10, 20);
    assertThatThrownBy(store::flush).hasMessageContaining("MANIFEST was replaced");
    assertThatThrownBy(store::close).isInstanceOf(OgiveException.class);
    assertHolds("store", 20);
  }
}

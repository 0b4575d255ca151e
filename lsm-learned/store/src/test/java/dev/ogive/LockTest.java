package dev.ogive;

import static dev.ogive.Stores.count;
import static dev.ogive.Stores.files;
import static dev.ogive.Stores.putRange;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.ChildJvm;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One writer at a time, whatever becomes of the operating system's lock. */
@EnabledOnOs(OS.LINUX)
class LockTest {
  @TempDir Path directory;

  /** Writes to the store, and says why if it cannot. */
  static final class Rival {
    public static void main(String[] arguments) {
      Path path = Path.of("store");
      if (arguments[0].equals("refused")) {
        assertThatThrownBy(() -> Store.open(path))
            .hasMessageContaining("locked by process " + arguments[1]);
      } else {
        try (Store store = Store.open(path)) {
          putRange(store, 1_000, 1_010);
        }
      }
    }
  }

  private void rival(String home, String outcome) throws Exception {
    String holder = Long.toString(ProcessHandle.current().pid());
    ChildJvm.run(home, "-XX:TieredStopAtLevel=1", directory, Rival.class, outcome, holder);
  }

  private void assertHolds(int keys) {
    try (Store store = Store.open(directory.resolve("store"))) {
      assertThat(count(store)).isEqualTo(keys);
    }
  }

  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  void aServiceThatCopiesItsOwnFilesKeepsItsLock(String home) throws Exception {
    Path backup = Files.createDirectories(directory.resolve("backup/store"));
    try (Store store = Store.open(directory.resolve("store"))) {
      putRange(store, 0, 100);
      for (Path file : files(directory.resolve("store"), "")) {
        Files.copy(file, backup.resolve(file.getFileName()));
      }
      rival(home, "refused");
      putRange(store, 100, 200);
      store.sync();
      // The copy of the lock names a live process, but not one that has the copy open.
      ChildJvm.run(home, "-XX:TieredStopAtLevel=1", backup.getParent(), Rival.class, "opens");
    }
    rival(home, "opens");
    assertHolds(210);
  }

  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  void aWriterWhoseLockWasTakenAcknowledgesNoSync(String home) throws Exception {
    for (String how : List.of("deleted", "out of sight")) {
      Path lock = directory.resolve("store/LOCK");
      Store store = Store.open(lock.getParent());
      putRange(store, 0, 100);
      store.sync();
      if (how.equals("deleted")) {
        Files.delete(lock);
      } else {
        // As from another container: the lock is dropped, and the id in it means nothing.
        Files.write(lock, new byte[] {'x'}, StandardOpenOption.WRITE);
      }
      rival(home, "opens");
      assertThatThrownBy(
              () -> {
                putRange(store, 100, 101);
                store.sync();
              })
          .isInstanceOf(OgiveException.class);
      assertThatThrownBy(store::flush).hasMessageContaining("another writer");
      assertThatThrownBy(store::close).isInstanceOf(OgiveException.class);
      assertHolds(110);
    }
  }

  @Test
  void aLockThatNamesThisProcessOrAnyLiveOneThatLacksItBlocksNothing() throws IOException {
    assertHolds(0);
    ProcessHandle self = ProcessHandle.current();
    for (String id :
        List.of(
            "" + self.pid(),
            "" + self.parent().orElseThrow().pid(),
            "4194305",
            "",
            "-1",
            "../self")) {
      Files.writeString(directory.resolve("store/LOCK"), id + "\n");
      assertHolds(0);
    }
  }

  /** Uses a store through a link whose target this JVM cannot spell. */
  static final class InAsciiLocale {
    public static void main(String[] arguments) {
      for (int round = 1; round <= 2; round++) {
        try (Store store = Store.open(Path.of("link"))) {
          putRange(store, 0, 1_000L * round);
          store.sync();
          store.compact();
          store.checkpoint(Path.of("link", ".checkpoint" + round));
          assertThat(count(store)).isEqualTo(1_000 * round);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  void aDirectoryWhoseNameTheLocaleCannotSpellOpens(String home) throws Exception {
    String script =
        "d=$(printf 'donn\\303\\251es'); mkdir \"$d\" && ln -s \"$d\" link && LC_ALL=C exec \"$@\"";
    Process child =
        new ProcessBuilder(
                "sh",
                "-c",
                script,
                "sh",
                Path.of(home, "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                InAsciiLocale.class.getName())
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(child.inputReader().lines()).isEmpty();
    assertThat(child.waitFor()).isZero();
  }
}

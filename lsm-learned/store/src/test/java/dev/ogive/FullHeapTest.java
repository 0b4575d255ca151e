package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.files;
import static dev.ogive.Stores.putRange;
import static dev.ogive.Stores.value;
import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ogive.table.ChildJvm;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.internal.io.MappingBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Running out of heap loses nothing and locks nobody out. Each case has a small JVM of its own. */
class FullHeapTest {
  private static final String TINY = "-Xmx24m -XX:+UseSerialGC -XX:-UseTLAB";

  @TempDir Path directory;

  /**
   * Fills the heap just as a commit has reached the disk, or before puts, with varying room left.
   */
  static final class FillsDuringCommits {
    private static Object[] hog;
    private static byte[] slack;

    public static void main(String[] arguments) throws IOException {
      int errors = 0;
      for (String work : arguments[0].split(",", -1)) {
        for (String room : arguments[1].split(",", -1)) {
          errors +=
              run(Files.createTempDirectory(Path.of(""), "store"), work, Integer.parseInt(room))
                  ? 1
                  : 0;
        }
      }
      assertThat(errors).isPositive();
    }

    private static boolean run(Path directory, String work, int room) throws IOException {
      TestDisk disk = new TestDisk().withoutSyncs();
      boolean ranOut = false;
      Path table = Stores.table(Path.of(directory + ".sst"), 0, 10, value(0));
      try (Store store = disk.open(directory, Stores.on(NEVER))) {
        ColumnFamily other = store.family("other");
        store.family("doomed");
        putRange(store, 0, 300);
        store.compact();
        putRange(store, 300, 600);
        putRange(other, 0, 100);
        store.sync();
        Runnable call =
            switch (work) {
              case "flush" -> store::flush;
              case "compact" -> store::compact;
              case "ingest" -> () -> store.ingest(List.of(table));
              case "drop" -> () -> store.dropFamily("doomed");
              default -> () -> putRange(store.family("doomed"), 0, 100_000);
            };
        if (work.equals("compact") || work.equals("ingest")) {
          store.flush();
        }
        disk.afterManifestSwitch = () -> fill(room);
        if (work.equals("put")) {
          fill(room);
        }
        try {
          call.run();
        } catch (OutOfMemoryError | InternalError e) {
          ranOut = true; // Java 17 throws the second if the heap runs out while it links a lambda.
        }
        hog = null;
        disk.afterManifestSwitch = () -> {};
        store.family("later");
        putRange(store, 600, 610);
        assertHolds(store);
        try (Store killed =
            disk.open(Stores.copy(directory, Path.of(directory + "-killed")), Stores.on(NEVER))) {
          assertHolds(killed);
        }
      }
      try (Store store = disk.open(directory, Stores.on(NEVER))) {
        assertHolds(store);
      }
      return ranOut;
    }

    private static void assertHolds(Store store) {
      assertThat(count(store)).isEqualTo(610);
      assertThat(count(store.family("other"))).isEqualTo(100);
    }

    private static void fill(int room) {
      slack = new byte[room];
      for (int size = 1 << 16; size > 0; ) {
        try {
          Object[] more = new Object[size];
          more[0] = hog;
          hog = more;
        } catch (OutOfMemoryError full) {
          size /= 16;
        }
      }
      slack = null;
    }
  }

  @Test
  void aHeapThatFillsDuringACommitLosesNothing() throws Exception {
    ChildJvm.run(
        System.getProperty("java.home"),
        TINY,
        directory,
        FillsDuringCommits.class,
        "flush,compact",
        "100");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  void norDoesOneThatFillsAnywhereElse(String home) throws Exception {
    ChildJvm.run(
        home,
        TINY,
        directory,
        FillsDuringCommits.class,
        "flush,compact,ingest,drop,put",
        "0,500,900,4000");
  }

  private static WriteBatch batchOf(Store store, int entries, int distinctKeys) {
    WriteBatch batch = store.newBatch();
    for (int i = 0; i < entries; i++) {
      batch.put(number(i % distinctKeys), number(i));
    }
    return batch;
  }

  /** Writes one batch that is too large for its heap, and one as long that is not. */
  static final class WritesHugeBatches {
    public static void main(String[] arguments) throws IOException {
      int entries = Integer.parseInt(arguments[0]);
      Path path = Path.of("store");
      try (Store store = Store.open(path)) {
        store.put(number(-1), number(-1));
        assertThatIllegalArgumentException()
            .isThrownBy(() -> store.write(batchOf(store, entries, entries)))
            .withMessageContaining("does not fit in a heap");
        assertThat(count(store)).isOne();
        try (Store killed = Store.open(Stores.copy(path, Path.of("killed")))) {
          assertThat(count(killed)).isOne();
        }
        store.write(batchOf(store, entries, 10));
        assertThat(store.get(number(9))).isEqualTo(number(entries - 1));
      }
      try (Store store = Store.open(path)) {
        assertThat(count(store)).isEqualTo(11);
      }
    }
  }

  @Test
  void aBatchThatCannotFitIsRefusedBeforeItIsLogged() throws Exception {
    ChildJvm.run(
        System.getProperty("java.home"), "-Xmx64m", directory, WritesHugeBatches.class, "750000");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  void soAreThreeMillionEntriesIn256MiB(String home) throws Exception {
    ChildJvm.run(home, "-Xmx256m", directory, WritesHugeBatches.class, "3000000");
  }

  /** Opens a store read-only, and then for writing. */
  static final class Replays {
    public static void main(String[] arguments) throws IOException {
      Path temporary = Path.of("temporary");
      Path path = Path.of("killed");
      List<Path> before = files(path, "");
      try (Store store = Store.open(path, StoreOptions.builder().readOnly(true).build())) {
        assertWhole(store);
        assertThat(files(path, "")).isEqualTo(before);
        assertThat(temporary).isEmptyDirectory();
      }
      // Without a mapping, only a descriptor keeps a temporary table readable.
      int limit = MappingBudget.setLimit(0);
      try (Store store = Store.open(path, StoreOptions.builder().readOnly(true).build())) {
        assertWhole(store);
      }
      MappingBudget.setLimit(limit);
      try (Store store = Store.open(path)) {
        assertWhole(store);
        assertThat(files(path, ".log")).isEmpty();
      }
    }

    private static void assertWhole(Store store) {
      int found = 0;
      try (Cursor cursor = store.scan(KeyRange.all())) {
        while (cursor.next()) {
          found += Arrays.equals(cursor.value(), value(found + 10)) ? 1 : 0;
        }
      }
      assertThat(found).isEqualTo(399_990);
    }
  }

  @Test
  void aBatchLargerThanTheHeapReplays() throws Exception {
    Path live = directory.resolve("live");
    try (Store store = Store.open(live, Stores.on(NEVER).memtableBytes(1 << 30).build())) {
      WriteBatch batch = store.newBatch();
      for (int i = 0; i < 400_000; i++) {
        batch.put(number(i), value(i));
      }
      store.write(batch.deleteRange(number(0), number(10)));
      Stores.copy(live, directory.resolve("killed"));
    }
    Files.createDirectory(directory.resolve("temporary"));
    ChildJvm.run(
        System.getProperty("java.home"),
        "-Xmx40m -Djava.io.tmpdir=temporary",
        directory,
        Replays.class);
  }
}

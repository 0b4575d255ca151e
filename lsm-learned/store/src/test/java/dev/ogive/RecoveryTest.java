package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.Stores.count;
import static dev.ogive.Stores.files;
import static dev.ogive.Stores.putRange;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.internal.log.LogFormat;
import dev.ogive.internal.log.LogReader;
import dev.ogive.internal.log.LogReplay;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opening what a crash, a bad disk or a mistake left behind. */
class RecoveryTest {
  private final TestDisk disk = new TestDisk().withoutSyncs();
  @TempDir Path directory;
  @TempDir Path scratch;

  @AfterEach
  void nothingLeaks() {
    disk.assertNothingOpen();
  }

  private Store open(Path path) {
    return disk.open(path, Stores.on(NEVER));
  }

  private static int usedLength(byte[] log) {
    int length = log.length;
    while (log[length - 1] == 0) {
      length--;
    }
    return length;
  }

  private static Path onlyLog(Path store) {
    assertThat(files(store, ".log")).hasSize(1);
    return files(store, ".log").get(0);
  }

  @Test
  void aLogCutOrZeroedAtAnyByteGivesWholeBatches() throws IOException {
    Path image = scratch.resolve("image");
    int firstEnd;
    try (Store store = open(directory)) {
      store.write(store.newBatch().put(text("a"), text("1")).put(text("b"), text("1")));
      firstEnd = usedLength(Files.readAllBytes(onlyLog(directory)));
      store.write(store.newBatch().delete(text("a")).put(text("c"), text("2")));
      Stores.copy(directory, image);
    }
    byte[] log = Files.readAllBytes(onlyLog(image));
    for (int cut = 0; cut <= usedLength(log); cut++) {
      for (int length : new int[] {cut, log.length}) {
        Path copy = Stores.copy(image, scratch.resolve(cut + "-" + length));
        Files.write(onlyLog(copy), Arrays.copyOf(Arrays.copyOf(log, cut), length));
        List<String> expected =
            cut < firstEnd
                ? List.of()
                : cut < usedLength(log) ? List.of("a=1", "b=1") : List.of("b=1", "c=2");
        try (Store store = open(copy)) {
          assertThat(Stores.texts(store)).as("cut at %d", cut).isEqualTo(expected);
          store.put(text("z"), text("3"));
        }
        try (Store store = open(copy)) {
          assertThat(count(store)).isEqualTo(expected.size() + 1);
        }
      }
    }
  }

  @Test
  void anyDamagedByteOfASyncedLogIsAnErrorThatNamesThePlace() throws IOException {
    int end;
    try (Store store = open(directory)) {
      for (String key : List.of("a", "b", "c")) {
        store.put(text(key), text("value"));
      }
      end = usedLength(Files.readAllBytes(onlyLog(directory)));
      Stores.syncAndKill(store, directory);
    }
    Path log = onlyLog(directory);
    byte[] intact = Files.readAllBytes(log);
    int header = LogFormat.FILE_HEADER_BYTES;
    int recordBytes = (end - header) / 3;
    // The sync mark holds no write. A power loss may tear it, so a damaged one counts as none.
    for (int at = 0; at < end; at = at + 1 == LogFormat.MARK_OFFSET ? header : at + 1) {
      byte[] damaged = intact.clone();
      damaged[at] ^= 0x41;
      Files.write(log, damaged);
      int start = at < header ? 0 : at - (at - header) % recordBytes;
      assertThatExceptionOfType(CorruptionException.class)
          .isThrownBy(() -> open(directory))
          .withMessageContainingAll(log.toString(), "offset " + start + ":");
      assertThat(log).hasBinaryContent(damaged);
    }
  }

  @Test
  void aHoleInUnsyncedWritesEndsTheHistoryEvenAcrossLogs() throws IOException {
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      putRange(store, 0, 10);
      store.sync();
      putRange(store, 10, 500);
      Stores.copy(directory, scratch);
    }
    List<Path> logs = files(scratch, ".log");
    assertThat(logs).hasSize(2);
    byte[] first = Files.readAllBytes(logs.get(0));
    Arrays.fill(first, 4096, 8192, (byte) 0);
    Files.write(logs.get(0), first);
    try (Store store = open(scratch)) {
      assertThat(count(store)).isBetween(10, 4096 / 120);
      assertThat(files(scratch, ".log")).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSyncCoversALogThatIsSealedButNotFlushed(int laterWrites) throws IOException {
    try (Store store = disk.open(directory, Stores.on(NEVER))) {
      putRange(store, 0, 100);
      disk.fail("create .*sst");
      assertThatThrownBy(store::flush).isInstanceOf(OgiveException.class);
      disk.heal();
      store.sync();
      putRange(store, 100, 100 + laterWrites);
      Stores.copy(directory, scratch);
    }
    Path first = files(scratch, ".log").get(0);
    byte[] damaged = Files.readAllBytes(first);
    damaged[5_000] ^= 1;
    Files.write(first, damaged);
    assertThatExceptionOfType(CorruptionException.class)
        .isThrownBy(() -> open(scratch))
        .withMessageContainingAll(first.toString(), "synced writes");
  }

  @Test
  void aMissingSyncedLogIsAnError() throws IOException {
    try (Store store = disk.open(directory, Stores.small(NEVER))) {
      putRange(store, 0, 500);
      Stores.syncAndKill(store, directory);
    }
    Path log = files(directory, ".log").get(0);
    Files.delete(log);
    assertThatExceptionOfType(CorruptionException.class)
        .isThrownBy(() -> open(directory))
        .withMessageContainingAll(log.toString(), "is missing");
  }

  @Test
  void aValueThatHoldsALogIsNotTakenForRecords() throws IOException {
    try (Store store = open(scratch.resolve("inner"))) {
      putRange(store, 0, 5);
      Stores.syncAndKill(store, scratch.resolve("inner"));
    }
    byte[] inner = Files.readAllBytes(onlyLog(scratch.resolve("inner")));
    Path copy = scratch.resolve("copy");
    try (Store store = open(directory)) {
      store.put(text("log"), inner);
      Stores.copy(directory, copy);
    }
    Files.write(onlyLog(copy), Arrays.copyOf(Files.readAllBytes(onlyLog(copy)), inner.length));
    try (Store store = open(copy)) {
      assertThat(count(store)).isZero();
    }
  }

  @Test
  void aDamagedOrMissingManifestDeletesNothing() throws IOException {
    try (Store store = open(directory)) {
      putRange(store, 0, 10);
      store.flush();
    }
    Path manifest = directory.resolve("MANIFEST");
    byte[] intact = Files.readAllBytes(manifest);
    for (int at = 0; at < intact.length; at++) {
      byte[] damaged = intact.clone();
      damaged[at] ^= 1;
      for (byte[] content : List.of(damaged, Arrays.copyOf(intact, at))) {
        Files.write(manifest, content);
        assertThatThrownBy(() -> open(directory)).isInstanceOf(CorruptionException.class);
      }
    }
    Files.delete(manifest);
    assertThatExceptionOfType(CorruptionException.class)
        .isThrownBy(() -> open(directory))
        .withMessageContaining("missing");
    Files.write(manifest, intact);
    try (Store store = open(directory)) {
      assertThat(count(store)).isEqualTo(10);
    }
  }

  @Test
  void aStaleManifestDeletesNothing() throws IOException {
    byte[] stale;
    try (Store store = open(directory)) {
      putRange(store, 0, 10);
      store.flush();
      stale = Files.readAllBytes(directory.resolve("MANIFEST"));
      store.compact();
    }
    List<Path> tables = files(directory, ".sst");
    Files.write(directory.resolve("MANIFEST"), stale);
    assertThatThrownBy(() -> open(directory)).isInstanceOf(CorruptionException.class);
    assertThat(files(directory, ".sst")).isEqualTo(tables);
  }

  @Test
  void tooNewAndNotOursAreErrorsOfTheirOwn() throws IOException {
    try (Store store = open(directory)) {
      putRange(store, 0, 1);
      Stores.syncAndKill(store, directory);
    }
    Path log = onlyLog(directory);
    Files.write(log, withLaterVersion(Files.readAllBytes(log), 12));
    assertThatThrownBy(() -> open(directory)).isInstanceOf(UnsupportedFormatException.class);
    Files.writeString(log, "the log of some other program");
    assertThatThrownBy(() -> open(directory)).isInstanceOf(ForeignFileException.class);

    Path manifest = directory.resolve("MANIFEST");
    byte[] bytes = Files.readAllBytes(manifest);
    Files.write(manifest, withLaterVersion(bytes, bytes.length - 4));
    assertThatThrownBy(() -> open(directory)).isInstanceOf(UnsupportedFormatException.class);
    Files.writeString(manifest, "a list of cargo");
    assertThatThrownBy(() -> open(directory)).isInstanceOf(ForeignFileException.class);
  }

  private static byte[] withLaterVersion(byte[] file, int crcOffset) {
    Bytes.putInt(file, 8, 3);
    CRC32C crc = new CRC32C();
    crc.update(file, 0, crcOffset);
    Bytes.putInt(file, crcOffset, (int) crc.getValue());
    return file;
  }

  @Test
  void someoneElsesDirectoryIsLeftAlone() throws IOException {
    Files.writeString(directory.resolve("CURRENT"), "MANIFEST-000005");
    assertThatThrownBy(() -> open(directory)).isInstanceOf(ForeignFileException.class);
    assertThat(files(directory, "")).hasSize(1);
  }

  @Test
  void aStoreIsCreatedOnlyIfWanted() {
    Path missing = directory.resolve("a/b");
    for (StoreOptions.Builder options :
        List.of(Stores.on(NEVER).createIfMissing(false), Stores.on(NEVER).readOnly(true))) {
      assertThatExceptionOfType(OgiveException.class)
          .isThrownBy(() -> disk.open(missing, options))
          .withMessage("There is no store at " + missing);
    }
    assertThat(directory).isEmptyDirectory();
    open(missing).close();
    assertThat(missing.resolve("MANIFEST")).exists();
  }

  @Test
  void aNewStoreSyncsEveryDirectoryAboveIt() throws IOException {
    Path path = Files.createDirectories(directory.resolve("made/by/the/user"));
    List<String> calls = new ArrayList<>();
    disk.hook = calls::add;
    open(path).close();
    assertThat(calls.subList(0, calls.indexOf("lock LOCK")))
        .filteredOn("sync-directory"::equals)
        .hasSize(path.getNameCount());
  }

  @Test
  void leftoversGoAndOtherFilesStay() throws IOException {
    open(directory).close();
    for (String name : List.of("000070.sst", "000071.tmp", "MANIFEST.tmp", "notes.txt")) {
      Files.writeString(directory.resolve(name), "left over");
    }
    open(directory).close();
    assertThat(files(directory, "").stream().map(path -> path.getFileName().toString()))
        .containsExactly("LOCK", "MANIFEST", "notes.txt");
  }

  @Test
  void readOnlyChangesNothing() {
    try (Store writer = Store.open(directory)) {
      putRange(writer, 0, 10);
      writer.flush();
      putRange(writer, 10, 20);
      disk.fail(".*");
      try (Store reader = disk.open(directory, Stores.on(NEVER).readOnly(true))) {
        putRange(writer, 20, 30);
        writer.compact();
        assertThat(count(reader)).isEqualTo(20);
        List<Runnable> changes =
            List.of(() -> putRange(reader, 0, 1), reader::flush, reader::compact, reader::sync);
        changes.forEach(
            change -> assertThatThrownBy(change::run).hasMessageContaining("read-only"));
      }
    }
  }

  @Test
  void aLogThatALiveWriterStartsUnderAReaderIsNotDamaged() throws IOException {
    byte[] started;
    try (Store store = open(directory)) {
      putRange(store, 0, 10);
      store.sync();
      started = Files.readAllBytes(directory.resolve("000001.log"));
    }
    // A new log is all zeros until its header is copied in.
    Path log = Files.write(scratch.resolve("000001.log"), new byte[started.length]);
    try (ReadableFile file = disk.open(log)) {
      LogReader reader = new LogReader(file, log, 1);
      Files.write(log, started);
      assertThat(LogReplay.run(List.of(reader), 0, 0, (operation, sequence) -> {})).isZero();
    }
  }
}

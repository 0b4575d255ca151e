package dev.ogive;

import static dev.ogive.Stores.NEVER;
import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.ChildJvm;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableGets;
import dev.ogive.table.TableReader;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.FailedTable;
import dev.ogive.table.internal.io.MappingBudget;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Damage to an open table never becomes data, a crash or a hang. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "A mapped file cannot be shortened there")
class DamagedTableTest {
  @TempDir Path directory;

  @Test
  void readsOfADefaultTableAreRightOrFail() throws Exception {
    ChildJvm.run(
        System.getProperty("java.home"),
        "-XX:TieredStopAtLevel=1",
        directory,
        DamagedReads.class,
        "0",
        "DEFAULT");
  }

  static Stream<Arguments> coldAndWarm() {
    return ChildJvm.homes()
        .flatMap(
            home ->
                Stream.of(
                    Arguments.of(home, "-XX:TieredStopAtLevel=1", 0),
                    Arguments.of(home, "-XX:+TieredCompilation", 150)));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("coldAndWarm")
  void readsOfEveryLayoutAreRightOrFail(String home, String flags, int warmUps) throws Exception {
    String[] args =
        Stream.concat(Stream.of(warmUps), Stream.of(DamagedReads.Layout.values()))
            .map(String::valueOf)
            .toArray(String[]::new);
    ChildJvm.run(home, flags, directory, DamagedReads.class, args);
  }

  @ParameterizedTest
  @EnumSource
  void compactionGivesAChangedValueNoFreshChecksum(ReadMode mode) throws IOException {
    Path table;
    try (Store store = Store.open(directory, Stores.on(NEVER).readMode(mode).build())) {
      store.put(text("b"), text("balance=100"));
      store.flush();
      table = Stores.files(directory, ".sst").get(0);
      // This leaves a sound copy of the page in the cache, if the mode has one.
      assertThat(store.get(text("b"))).isEqualTo(text("balance=100"));
      try (RandomAccessFile file = new RandomAccessFile(table.toFile(), "rw")) {
        Damage.flip(file, Files.readString(table, ISO_8859_1).indexOf("=100") + 1);
      }
      store.put(text("a"), text("1"));
      store.put(text("c"), text("2"));

      assertThatThrownBy(store::compact)
          .isInstanceOf(CorruptionException.class)
          .satisfies(e -> assertThat(FailedTable.pathOf(e)).hasFileName(nameOf(table)));
    }
    try (TableReader kept = TableReader.open(table)) {
      assertThatThrownBy(kept::verify).isInstanceOf(CorruptionException.class);
    }
  }

  private static String nameOf(Path file) {
    return file.getFileName().toString();
  }

  @Test
  void tablesPastTheLimitOfMappingsAreReadByPosition() {
    int held = MappingBudget.held();
    int limit = MappingBudget.setLimit(held + 3);
    SharedResources fewFiles = SharedResources.builder().executor(NEVER).maxOpenFiles(2).build();
    StoreOptions.Builder options = StoreOptions.builder().resources(fewFiles).tableBytes(32 << 10);
    try (Store store = new TestDisk().withoutSyncs().open(directory, options)) {
      Stores.putRange(store, 0, 5000);
      store.compact();

      assertThat(Stores.files(directory, ".sst")).hasSizeGreaterThan(10);
      assertThat(MappingBudget.held()).isBetween(held + 1, held + 3);
      for (int key = 0; key < 5000; key++) {
        assertThat(store.get(number(key))).isEqualTo(Stores.value(key));
      }
      assertThat(Stores.count(store)).isEqualTo(5000);
    } finally {
      MappingBudget.setLimit(limit);
    }
    assertThat(MappingBudget.held()).isEqualTo(held);
  }

  @Test
  void aReaderPastTheLimitOfMappingsKeepsToItsDescriptors() {
    TestDisk disk = new TestDisk().withoutSyncs();
    SharedResources fewFiles = SharedResources.builder().executor(NEVER).maxOpenFiles(2).build();
    StoreOptions.Builder options = StoreOptions.builder().resources(fewFiles).tableBytes(32 << 10);
    try (Store store = disk.open(directory, options)) {
      Stores.putRange(store, 0, 5000);
      store.compact();
    }
    assertThat(Stores.files(directory, ".sst")).hasSizeGreaterThan(10);
    int limit = MappingBudget.setLimit(MappingBudget.held() + 3);
    try (Store reader = disk.open(directory, options.readOnly(true))) {
      assertThat(Stores.count(reader)).isEqualTo(5000);
      assertThat(disk.openCount()).isLessThanOrEqualTo(3 + 2);
    } finally {
      MappingBudget.setLimit(limit);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("dev.ogive.table.ChildJvm#homes")
  void aProcessHoldsMoreTablesThanLinuxAllowsMappings(String home) throws Exception {
    ChildJvm.run(home, "-Xmx1g", directory, ManyTables.class);
  }

  /** Opens one table 68,000 times, as a store opens its tables, and reads from each. */
  static final class ManyTables {
    private ManyTables() {}

    public static void main(String[] args) {
      Path file = Stores.table(Path.of("table").toAbsolutePath(), 0, 10, text("value"));
      TableAccess access = new TableAccess(Disk.local(), ReadMode.MAPPED, new PageCache(0, 100));
      List<Table> tables =
          Stream.generate(() -> Table.open(file, access, 0)).limit(68_000).toList();
      for (Table table : tables) {
        assertThat(TableGets.get(table, number(7), 0, 0)).isEqualTo(text("value"));
      }
    }
  }
}

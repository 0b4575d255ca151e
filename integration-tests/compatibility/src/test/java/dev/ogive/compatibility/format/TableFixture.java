package dev.ogive.compatibility.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.Compression;
import dev.ogive.table.FilterLearning;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.IndexKind;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableReader;
import dev.ogive.table.TableWriter;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.LookupTrace;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.Consumer;

/**
 * One table of each kind that a release can write.
 *
 * @param claim fails unless the table is of the kind that its name says
 */
record TableFixture(
    String name,
    NavigableMap<byte[], byte[]> entries,
    TableOptions.Builder options,
    List<byte[]> nonKeys,
    Consumer<Table> claim)
    implements Fixture {

  static List<Fixture> all() {
    List<Fixture> all = new ArrayList<>();
    for (IndexKind kind : IndexKind.values()) {
      all.add(model(kind));
    }
    for (Compression codec : Compression.values()) {
      all.add(codec(codec));
    }
    all.addAll(layouts());
    all.addAll(filters());
    return all;
  }

  private static TableFixture of(
      String name,
      NavigableMap<byte[], byte[]> entries,
      TableOptions.Builder options,
      Consumer<Table> claim) {
    return new TableFixture(
        name.toLowerCase(Locale.ROOT) + ".sst", entries, options, List.of(), claim);
  }

  private static TableFixture model(IndexKind kind) {
    // The default gets several partitions.
    int draws = kind == IndexKind.LEARNED ? 12_000 : 2000;
    return of(
        "model-" + kind,
        Keys.MIXED.entries(draws, 8),
        TableOptions.builder().pageBytes(256).index(kind),
        table -> {
          assertThat(table.properties().index()).isEqualTo(kind);
          if (kind == IndexKind.FENCES) {
            assertThat(table.properties().fencePages()).isEqualTo(table.properties().pages());
          } else {
            assertThat(table.properties().fencePages()).isLessThan(table.properties().pages());
            assertThat(table.properties().model().stages()).isGreaterThan(1);
          }
        });
  }

  private static TableFixture codec(Compression codec) {
    NavigableMap<byte[], byte[]> entries = Keys.MIXED.entries(400, 100);
    entries.put(Keys.text("large"), Keys.value(new Random(1), 17_000));
    return of(
        "codec-" + codec,
        entries,
        TableOptions.builder().compression(codec),
        table -> {
          assertThat(table.properties().compression()).isEqualTo(codec);
          assertThat(table.fileBytes() < table.properties().valueBytes() / 2)
              .as("compressed")
              .isEqualTo(codec != Compression.NONE);
        });
  }

  private static List<TableFixture> layouts() {
    NavigableMap<byte[], byte[]> large = Keys.WORDS.entries(50, 20);
    large.put(Keys.text("large"), Keys.value(new Random(2), 16_385));
    large.put(Keys.text("larger"), Keys.value(new Random(3), 20_000));
    large.put(Keys.text("long key ".repeat(300)), new byte[1]);
    return List.of(
        of(
            "empty",
            Keys.noEntries(),
            TableOptions.builder(),
            table -> assertThat(table.filter().report().kind()).isEqualTo("empty")),
        of(
            "point-index",
            Keys.MIXED.entries(800, 20),
            TableOptions.builder().pointIndex(true),
            table -> assertPointIndexFinds(table, Keys.MIXED.entries(800, 20))),
        of(
            "point-index-of-numbers",
            Keys.UNIFORM.entries(800, 2),
            TableOptions.builder().pointIndex(true),
            table -> assertPointIndexFinds(table, Keys.UNIFORM.entries(800, 2))),
        of(
            "large-values",
            large,
            TableOptions.builder(),
            // The pages are too few to hold them.
            table ->
                assertThat(table.translation().pageCount())
                    .isGreaterThan(table.properties().pages())),
        of(
            "large-pages",
            Keys.UNIFORM.entries(1200, 120),
            TableOptions.builder().pageBytes(128 << 10),
            // From 64 KiB, a page has wide offsets.
            table ->
                assertThat(table.translation().offset(1) - table.translation().offset(0))
                    .isGreaterThan(64 << 10)));
  }

  /** A get would hide a changed hash, by asking the model. */
  private static void assertPointIndexFinds(Table table, NavigableMap<byte[], byte[]> entries) {
    assertThat(table.layout().sections()).anyMatch(it -> it.type() == Section.POINT_INDEX);
    List<Boolean> ledToKeys = new ArrayList<>();
    LookupTrace trace =
        new LookupTrace() {
          @Override
          public void askedPointIndex(long recordOffset, boolean ledToKey) {
            ledToKeys.add(ledToKey);
          }
        };
    entries.keySet().forEach(key -> table.get(Lookup.of(key).tracedBy(trace), 0));
    // The point index of format 1 is not used, so there the model finds the keys.
    int asked = table.layout().formatVersion() == 1 ? 0 : entries.size();
    assertThat(ledToKeys).hasSize(asked).doesNotContain(false);
  }

  private static List<TableFixture> filters() {
    FilterOptions plain = FilterOptions.defaults();
    FilterOptions none = plain.toBuilder().falsePositiveRate(1).build();
    FilterOptions ribbon = plain.toBuilder().compact(true).build();
    FilterOptions gru =
        plain.toBuilder()
            .learning(FilterLearning.GRU)
            .falsePositiveRate(0.001)
            .rateCeiling(1)
            .build();
    return List.of(
        filter("none", Keys.UNIFORM, 100, null, none),
        filter("bloom", Keys.UNIFORM, 1000, null, plain),
        filter("ribbon", Keys.UNIFORM, 1000, null, ribbon),
        filter("exact bitmap", Keys.DENSE_IDS, 3000, null, plain),
        filter("exact bitmap", Keys.DECIMAL_IDS, 3000, null, plain),
        filter("exact bitmap + bloom", Keys.IDS_THEN_WORDS, 50_000, null, plain),
        filter("classifier (3-grams)", Keys.WORDS, 4000, Keys.FOREIGN_WORDS, plain),
        filter("classifier (placed bytes)", Keys.ALIGNED, 4000, Keys.UNIFORM, ribbon),
        filter("classifier (key density)", Keys.CROWDED, 6000, Keys.UNIFORM, plain),
        filter("model-hash (key position)", Keys.ISLANDS, 6000, Keys.UNIFORM, plain),
        filter("model-hash (GRU)", Keys.RHYMES, 8000, Keys.NON_RHYMES, gru));
  }

  private static TableFixture filter(
      String kind, Keys keys, int draws, Keys misses, FilterOptions options) {
    String name = kind + (keys == Keys.DECIMAL_IDS ? " decimal" : "");
    return new TableFixture(
        "filter-" + name.toLowerCase(Locale.ROOT).replace(")", "").replaceAll("\\W+", "-") + ".sst",
        keys.entries(draws, 1),
        TableOptions.builder().filter(options),
        misses == null ? List.of() : misses.draw(8000, 2),
        table -> assertThat(table.filter().report().kind()).isEqualTo(kind));
  }

  @Override
  public void write(Path file) {
    try (TableWriter writer = TableWriter.create(file, options.build(), nonKeys)) {
      entries.forEach(writer::put);
      writer.finish();
    }
  }

  @Override
  public void check(Path file) {
    TableAccess access = new TableAccess(Disk.local(), ReadMode.MAPPED, new PageCache(0, 1));
    try (Table table = Table.open(file, access, 0)) {
      claim.accept(table);
    }
    for (ReadMode mode : ReadMode.values()) {
      try (TableReader reader = TableReader.open(file, mode, 1 << 20)) {
        Contents.check(entries, reader::get, reader::scan);
        reader.verify();
      }
    }
  }
}

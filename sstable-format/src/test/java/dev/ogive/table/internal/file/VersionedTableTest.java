package dev.ogive.table.internal.file;

import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static dev.ogive.table.TableGets.get;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.KeyShape;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableGets;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableReader;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.write.TableBuilder;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a store writes: sequences, tombstones and range tombstones. */
class VersionedTableTest {
  @TempDir Path directory;
  private final PageCache cache = new PageCache(1 << 20, 4);

  private Table write(ReadMode mode, long sequenceBase, Consumer<TableBuilder> content) {
    Path path = directory.resolve("table");
    try (TableBuilder builder =
        new TableBuilder(Disk.local(), path, TableOptions.defaults(), List.of())) {
      content.accept(builder);
      builder.finish();
    }
    return Table.open(path, new TableAccess(Disk.local(), mode, cache), sequenceBase);
  }

  @Test
  void eachSnapshotSeesItsOwnOfFiftyThousandVersions() {
    byte[] key = text("hot");
    Consumer<TableBuilder> content =
        builder -> {
          builder.add(text("cold"), 1, text("c"));
          for (int version = 50_000; version > 0; version--) {
            builder.add(key, 2L * version, Arrays.copyOf(number(version), 40));
          }
          builder.add(text("warm"), 1, text("w"));
        };
    try (Table table = write(ReadMode.MAPPED, 0, content)) {
      table.verify();
      for (int version = 1; version <= 50_000; version++) {
        assertThat(get(table, key, 2L * version + 1, 0)).startsWith(number(version));
      }
      assertThat(get(table, key, 1, 0)).isNull();
      EntryCursor cursor = table.cursor(true);
      assertThat(cursor.seek(key)).isTrue();
      assertThat(cursor.sequence()).isEqualTo(100_000);
      assertThat(cursor.seekBefore(text("warm"))).isTrue();
      assertThat(cursor.sequence()).isEqualTo(2);
    }
  }

  @Test
  void deletionsHideOlderVersions() {
    Consumer<TableBuilder> content =
        builder -> {
          builder.add(text("a"), 5, null);
          builder.add(text("a"), 3, text("old"));
          builder.add(text("b"), 4, text("covered"));
          builder.add(text("c"), 7, text("new"));
          builder.add(text("c"), 2, text("older"));
          builder.add(text("d"), 1, text("outside"));
          builder.addRangeTombstone(new RangeTombstone(text("b"), text("d"), 6));
          builder.property("family", "orders");
        };
    try (Table table = write(ReadMode.MAPPED, 100, content)) {
      assertThat(get(table, text("a"), 105, 0)).isSameAs(TableGets.DELETED);
      assertThat(get(table, text("a"), 104, 0)).isEqualTo(text("old"));
      assertThat(get(table, text("a"), 102, 0)).isNull();
      assertThat(get(table, text("b"), 200, 106)).isSameAs(TableGets.DELETED);
      assertThat(table.rangeTombstones().get(0).sequence()).isEqualTo(106);
      assertThat(table.properties().extra()).containsEntry("family", "orders");
    }
    try (TableReader reader = TableReader.open(directory.resolve("table"))) {
      assertThat(reader.get(text("a"))).isNull();
      assertThat(reader.get(text("b"))).isNull();
      assertThat(values(reader.scan(KeyRange.all()))).containsExactly("new", "outside");
      assertThat(values(reader.scan(KeyRange.all().reversed()))).containsExactly("outside", "new");
    }
  }

  private static List<String> values(Cursor cursor) {
    List<String> values = new ArrayList<>();
    while (cursor.next()) {
      values.add(new String(cursor.value(), UTF_8));
    }
    return values;
  }

  @Test
  void copiesIntoABufferOnlyWhatFits() {
    Consumer<TableBuilder> content =
        builder -> {
          builder.add(text("large"), 1, new byte[20_000]);
          builder.add(text("small"), 1, text("abc"));
        };
    try (Table table = write(ReadMode.MAPPED, 0, content)) {
      ByteBuffer into = ByteBuffer.wrap(text("-----")).position(1);
      for (String key : List.of("large", "small", "none")) {
        Lookup lookup = Lookup.into(into, text(key)).at(1);
        assertThat(table.get(lookup, 0)).isEqualTo(!key.equals("none"));
        assertThat(lookup.length())
            .isEqualTo(key.equals("none") ? Lookup.NO_VALUE : key.equals("small") ? 3 : 20_000);
      }
      assertThat(into.array()).isEqualTo(text("-abc-"));
      assertThat(into.position()).isOne();
    }
  }

  @Test
  void aGetReadsOnePage() {
    List<byte[]> keys = KeyShape.URLS.sorted(20_000, 1);
    try (Table table =
        write(ReadMode.POSITIONAL, 0, b -> keys.forEach(key -> b.add(key, 0, new byte[100])))) {
      keys.forEach(key -> assertThat(get(table, key, 0, 0)).hasSize(100));
      assertThat(cache.hits() + cache.misses()).isEqualTo(keys.size());
      assertThat(cache.sizeBytes()).isBetween(1L, 1L << 20);
    }
    assertThat(cache.sizeBytes()).isZero();
  }
}

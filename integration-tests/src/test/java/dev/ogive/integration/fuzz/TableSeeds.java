package dev.ogive.integration.fuzz;

import static dev.ogive.table.KeyShape.number;

import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.Compression;
import dev.ogive.table.IndexKind;
import dev.ogive.table.KeyShape;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.file.TableLayout;
import dev.ogive.table.internal.filter.KeyFilter;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.write.TableBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;

/** Small tables with every kind of model, page, codec and filter. */
final class TableSeeds {
  private static final Path FILE = Path.of("/seed.sst");
  private static final String STORED_FILTERS =
      "BLOOM RIBBON BITMAP TRIGRAMS PLACED_BYTES DENSITY MODEL_HASH SEGMENTS GRU";

  private TableSeeds() {}

  static List<byte[]> all() {
    List<byte[]> seeds = new ArrayList<>();
    for (KeyShape shape : EnumSet.range(KeyShape.LOGNORMAL, KeyShape.EDGE_BYTES)) {
      Compression compression = Compression.values()[Math.max(0, seeds.size() % 5 - 2)];
      IndexKind index = seeds.size() % 4 == 1 ? IndexKind.FENCES : IndexKind.LEARNED;
      seeds.add(Parts.join(parts(table(shape.sorted(70, 1), compression, index, 6))));
    }
    List<byte[]> few = KeyShape.WORDS.sorted(4, 1);
    for (Compression compression : Compression.values()) {
      seeds.add(Parts.join(parts(table(few, compression, IndexKind.LEARNED, 16_400))));
    }
    SimulatedDisk tiny = table(few, Compression.NONE, IndexKind.LEARNED, 1);
    seeds.add(tiny.get(FILE));
    for (String kind : STORED_FILTERS.split(" ")) {
      List<byte[]> parts = parts(tiny);
      parts.set(TableFile.FILTER_PART, storedFilter(kind));
      seeds.add(Parts.join(parts));
    }
    return seeds;
  }

  private static SimulatedDisk table(
      List<byte[]> keys, Compression compression, IndexKind index, int firstValueBytes) {
    SimulatedDisk disk = new SimulatedDisk(0);
    TableOptions options =
        TableOptions.builder()
            .pageBytes(firstValueBytes == 1 ? 32 << 10 : 256)
            .pointIndex(compression == Compression.NONE)
            .compression(compression)
            .index(index)
            .build();
    try (TableBuilder builder = new TableBuilder(disk, FILE, options, List.of())) {
      for (int i = 0; i < keys.size(); i++) {
        for (int sequence = i == 2 ? 20 : i % 7 / 6 + 1; sequence > 0; sequence--) {
          byte[] value = Arrays.copyOf(number(i), i == 0 ? firstValueBytes : i % 9);
          builder.add(keys.get(i), sequence, i % 5 == 3 ? null : value);
        }
      }
      builder.addRangeTombstone(new RangeTombstone(keys.get(1), keys.get(2), 30));
      builder.finish();
    }
    return disk;
  }

  private static List<byte[]> parts(SimulatedDisk disk) {
    byte[] file = disk.get(FILE);
    List<byte[]> parts = new ArrayList<>();
    TableAccess access = new TableAccess(disk, ReadMode.MAPPED, new PageCache(0, 1));
    try (Table table = Table.open(FILE, access, 0)) {
      parts.add(Arrays.copyOfRange(file, TableLayout.HEADER_BYTES, (int) table.layout().dataEnd()));
      for (Section section : table.layout().sections()) {
        int offset = (int) section.offset();
        parts.add(Arrays.copyOfRange(file, offset, offset + section.length()));
      }
    }
    return parts;
  }

  private static byte[] storedFilter(String kind) {
    try (InputStream in = KeyFilter.class.getResourceAsStream(kind + ".filter")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

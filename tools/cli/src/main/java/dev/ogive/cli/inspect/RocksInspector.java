package dev.ogive.cli.inspect;

import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.data.TableFile;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Units;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.sidecar.Sidecar;
import dev.ogive.rocksdb.internal.table.BlockHandle;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksCursor;
import dev.ogive.rocksdb.internal.table.RocksProperties;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.file.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Inspects a RocksDB table or directory, and trains on it to see what Ogive would hold instead. */
final class RocksInspector {
  /** In a directory larger than this, an even sample of the tables is trained on. */
  private static final long TRAINED_BYTES = 1L << 30;

  private final Path path;
  private final List<byte[]> nonKeys;
  private final Terminal terminal;
  private final ModelProfile profile;
  private final TableTotals trained = new TableTotals();
  private final List<RocksProperties> all = new ArrayList<>();
  private final List<RocksProperties> compared = new ArrayList<>();
  private final Map<String, Long> sections = new LinkedHashMap<>();
  private final TreeSet<byte[]> endKeys = new TreeSet<>(Arrays::compareUnsigned);
  private long sidecarBytes;
  private long bytesDone;

  RocksInspector(Path path, List<byte[]> nonKeys, Terminal terminal) {
    this.path = path;
    this.nonKeys = nonKeys;
    this.terminal = terminal;
    profile = new ModelProfile(nonKeys);
  }

  Inspection table() {
    try (RocksTable table = RocksTable.open(path);
        Progress progress = terminal.progress("Training", table.fileBytes())) {
      add(table);
      train(table, 1, true, progress);
      Facts facts =
          new Facts()
              .add("type", "type", "rocksdb-table", "RocksDB table")
              .count("formatVersion", "format version", table.formatVersion())
              .text("checksum", "checksum", table.checksum().toString());
      return finish(PathKind.ROCKSDB_TABLE, describeContents(facts), List.of());
    }
  }

  Inspection directory(RocksOpener rocksDb) {
    Facts facts = new Facts().add("type", "type", "rocksdb-directory", "RocksDB directory");
    List<ReadOnlyDatabase.ListedTable> files;
    try (ReadOnlyDatabase database = rocksDb.read(path)) {
      files = database.tables();
      facts
          .text(
              "families",
              "column families",
              database.families().stream()
                  .map(ReadOnlyDatabase.Family::name)
                  .collect(Collectors.joining(", ")))
          .count(
              "estimatedKeys",
              "keys, as estimated",
              database.families().stream().mapToLong(database::estimateKeys).sum());
    }
    Map<ReadOnlyDatabase.ListedTable, Long> sizes = new LinkedHashMap<>();
    files.forEach(file -> sizes.put(file, file.path().toFile().length()));
    LevelSizes levels = new LevelSizes();
    sizes.forEach((file, bytes) -> levels.add(file.family(), file.level(), bytes));
    List<ReadOnlyDatabase.ListedTable> drawn =
        levels.largestRun(
            files,
            it -> new LevelSizes.Level(it.family(), it.level()),
            it -> sizes.getOrDefault(it, 0L));
    long total = sizes.values().stream().mapToLong(Long::longValue).sum();
    long stride = 1 + total / TRAINED_BYTES;
    List<Facts> rows = new ArrayList<>();
    try (Progress progress = terminal.progress("Training", total / stride)) {
      for (int i = 0; i < files.size(); i++) {
        ReadOnlyDatabase.ListedTable file = files.get(i);
        try (RocksTable table = RocksTable.open(file.path())) {
          add(table);
          rows.add(describe(file, table));
          if (i % stride == 0) {
            train(
                table,
                Units.ratio((double) table.fileBytes() * stride, total),
                drawn.contains(file),
                progress);
          }
        } catch (OgiveException e) {
          if (Files.exists(file.path())) {
            throw e;
          }
          terminal.note(file.path() + " was replaced meanwhile, and is left out.");
        }
      }
    }
    describeContents(facts)
        .listing("levels", "Levels", levels.rows())
        .listing("tables", "Tables", rows);
    return finish(PathKind.ROCKSDB_DIRECTORY, facts, levels.parts());
  }

  private static Facts describe(ReadOnlyDatabase.ListedTable file, RocksTable table) {
    return new Facts()
        .text("file", "file", String.valueOf(file.path().getFileName()))
        .text("family", "family", file.family())
        .count("level", "level", file.level())
        .count("entries", "entries", table.properties().entries())
        .bytes("bytes", "size", table.fileBytes())
        .bytes("indexBytes", "index", table.properties().indexBytes())
        .bytes("filterBytes", "filter", table.properties().filterBytes());
  }

  private void add(RocksTable table) {
    RocksProperties properties = table.properties();
    all.add(properties);
    List<DataBlock> blocks = table.dataBlocks();
    long data = blocks.isEmpty() ? 0 : blocks.get(blocks.size() - 1).handle().end();
    long rest = table.fileBytes() - data;
    sections.merge("data blocks", data, Long::sum);
    for (Map.Entry<String, BlockHandle> section : table.sections().entrySet()) {
      String name =
          section.getKey().replaceFirst("^rocksdb\\.", "").replaceFirst(".*filter\\..*", "filter");
      sections.merge(name, section.getValue().bytes(), Long::sum);
      rest -= section.getValue().bytes();
    }
    sections.merge("partitions and footer", rest, Long::sum);
    if (!blocks.isEmpty() && properties.isBytewise()) {
      for (DataBlock end : List.of(blocks.get(0), blocks.get(blocks.size() - 1))) {
        TableFile.RocksFile.versionsOf(table, end).forEach(version -> endKeys.add(version.key()));
      }
      if (endKeys.size() > 2) {
        endKeys.subSet(endKeys.first(), false, endKeys.last(), false).clear();
      }
    }
  }

  private void train(RocksTable source, double share, boolean drawn, Progress progress) {
    if (source.properties().isBytewise()) {
      try (Table table = TrialTable.train(source, nonKeys, at -> progress.stepTo(bytesDone + at))) {
        trained.add(table);
        compared.add(source.properties());
        profile.add(
            table, share, drawn, TrialTable.keysOfPages(source, table), key -> holds(source, key));
      }
      Sidecar sidecar = Sidecar.train(source, FilterOptions.defaults(), nonKeys);
      sidecarBytes += sidecar.indexBytes() + sidecar.filterBytes();
    }
    bytesDone += source.fileBytes();
  }

  private static boolean holds(RocksTable table, byte[] key) {
    RocksCursor cursor = table.cursor();
    cursor.seek(key);
    return cursor.next() && Arrays.equals(cursor.key(), key);
  }

  private static long sum(List<RocksProperties> tables, ToLongFunction<RocksProperties> figure) {
    return tables.stream().mapToLong(figure).sum();
  }

  private String distinct(Function<RocksProperties, String> name) {
    String names =
        all.stream()
            .map(name)
            .filter(it -> !it.isEmpty())
            .distinct()
            .collect(Collectors.joining(", "));
    return names.isEmpty() ? "none" : names;
  }

  private Facts describeContents(Facts facts) {
    facts
        .bytes("fileBytes", "size", sections.values().stream().mapToLong(Long::longValue).sum())
        .count("entries", "entries", sum(all, RocksProperties::entries))
        .count(
            "rangeTombstones",
            "range deletions",
            sum(all, it -> it.number("rocksdb.num.range-deletions")));
    if (!endKeys.isEmpty()) {
      facts
          .key("smallestKey", "smallest key", endKeys.first())
          .key("largestKey", "largest key", endKeys.last());
    }
    return facts
        .text("compression", "compression", distinct(RocksProperties::compression))
        .text("comparator", "comparator", distinct(RocksProperties::comparator))
        .text("filterPolicy", "filter policy", distinct(RocksProperties::filterPolicy));
  }

  private Inspection finish(PathKind kind, Facts facts, List<Inspection.Part> levels) {
    facts.listing("sections", "Sections", Inspection.sections(sections));
    long index = sum(compared, RocksProperties::indexBytes);
    long filter = sum(compared, RocksProperties::filterBytes);
    Facts savings =
        new Facts()
            .add(
                "tablesCompared",
                "tables compared",
                (long) compared.size(),
                compared.size() + " of " + all.size());
    List<Inspection.Part> bars = List.of();
    if (compared.isEmpty()) {
      savings.text(
          "note",
          "note",
          all.isEmpty()
              ? "nothing has been flushed to a table yet"
              : "Ogive needs keys in bytewise order");
    } else {
      if (filter == 0) {
        savings.text(
            "note", "note", "RocksDB has no filter here; Ogive's lets 1% of absent keys pass");
      } else if (nonKeys.isEmpty()) {
        savings.text(
            "note", "note", "a filter learns from absent keys; give a sample with --non-keys");
      }
      savings.bytes("pluginBytes", "the plugin would add", sidecarBytes);
      savings.listing(
          "memory",
          "Memory",
          List.of(
              compare("index", index, trained.indexBytes()),
              compare("filter", filter, trained.filterBytes()),
              compare("both", index + filter, trained.indexBytes() + trained.filterBytes())));
      bars =
          List.of(
              new Inspection.Part("RocksDB's index", index),
              new Inspection.Part("Ogive's index", trained.indexBytes()),
              new Inspection.Part("RocksDB's filter", filter),
              new Inspection.Part("Ogive's filter", trained.filterBytes()));
    }
    facts.group("savings", "What you would save with these entries in Ogive tables", savings);
    trained.describeModels(facts, profile);
    return new Inspection(path, kind, facts, profile, Inspection.parts(sections), levels, bars);
  }

  private Facts compare(String part, long rocksDb, long ogive) {
    return new Facts()
        .text("part", "", part)
        .bytes("rocksdbBytes", "RocksDB", rocksDb)
        .decimal("rocksdbBitsPerKey", "bits a key", Units.ratio(8.0 * rocksDb, trained.keys()))
        .bytes("ogiveBytes", "Ogive", ogive)
        .decimal("ogiveBitsPerKey", "bits a key", Units.ratio(8.0 * ogive, trained.keys()))
        .bytes("savedBytes", "saved", rocksDb - ogive);
  }
}

package dev.ogive.cli.inspect;

import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.Tables;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.inspect.InspectedStore;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.filter.FilterReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Inspects an Ogive table or store. */
final class OgiveInspector {
  private final Path path;
  private final TableTotals totals = new TableTotals();
  private final ModelProfile profile;

  OgiveInspector(Path path, List<byte[]> nonKeys) {
    this.path = path;
    profile = new ModelProfile(nonKeys);
  }

  Inspection table() {
    try (Table table = Tables.open(path, 0)) {
      add(table, 1, true);
      Facts facts =
          new Facts()
              .add("type", "type", "ogive-table", "Ogive table")
              .count("formatVersion", "format version", table.layout().formatVersion());
      totals.describeContents(facts);
      return finish(PathKind.TABLE, facts, List.of());
    }
  }

  Inspection store() throws IOException {
    try (InspectedStore image = InspectedStore.open(path)) {
      List<InspectedStore.Member> members = image.members();
      LevelSizes levels = new LevelSizes();
      members.forEach(it -> levels.add(it.family(), it.level(), it.table().fileBytes()));
      List<InspectedStore.Member> drawn =
          levels.largestRun(
              members,
              it -> new LevelSizes.Level(it.family(), it.level()),
              it -> it.table().fileBytes());
      long pages = members.stream().mapToLong(it -> it.table().properties().pages()).sum();
      for (InspectedStore.Member member : members) {
        Table table = member.table();
        add(table, Units.ratio(table.properties().pages(), pages), drawn.contains(member));
      }
      Facts facts =
          new Facts()
              .add("type", "type", "ogive-store", "Ogive store")
              .text("families", "column families", String.join(", ", image.families()))
              .count("unflushedWrites", "writes only in the log", image.checkLogs());
      totals.describeContents(facts);
      facts
          .listing("levels", "Levels", levels.rows())
          .listing("tables", "Tables", members.stream().map(OgiveInspector::describe).toList());
      return finish(PathKind.STORE, facts, levels.parts());
    }
  }

  private void add(Table table, double share, boolean drawn) {
    totals.add(table);
    profile.add(
        table,
        share,
        drawn,
        page -> Tables.keysOfPage(table, page),
        key -> table.get(Lookup.of(key), 0));
  }

  private Inspection finish(PathKind kind, Facts facts, List<Inspection.Part> levels) {
    facts.listing("sections", "Sections", Inspection.sections(totals.sections()));
    totals.describeModels(facts, profile);
    return new Inspection(
        path, kind, facts, profile, Inspection.parts(totals.sections()), levels, List.of());
  }

  private static Facts describe(InspectedStore.Member member) {
    Table table = member.table();
    TableProperties properties = table.properties();
    FilterReport filter = table.filter().report();
    return new Facts()
        .text("file", "file", member.name())
        .text("family", "family", member.family())
        .count("level", "level", member.level())
        .count("entries", "entries", properties.entries())
        .bytes("bytes", "size", table.fileBytes())
        .bytes("indexBytes", "index", table.indexBytes())
        .text("filterKind", "filter", filter.kind())
        .decimal(
            "filterBitsPerKey",
            "bits a key",
            Units.ratio(8.0 * table.filterBytes(), properties.keys()))
        .text("filterReason", null, filter.reason())
        .key("smallestKey", null, properties.smallestKey())
        .key("largestKey", null, properties.largestKey());
  }
}

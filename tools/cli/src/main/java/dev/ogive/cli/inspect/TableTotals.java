package dev.ogive.cli.inspect;

import dev.ogive.cli.text.Units;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableLayout;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.filter.FilterReport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The figures of some Ogive tables, summed. */
final class TableTotals {
  private final List<TableProperties> tables = new ArrayList<>();
  private final List<FilterReport> filters = new ArrayList<>();
  private final Map<String, Long> sections = new LinkedHashMap<>();
  private long rangeTombstones;
  private long indexBytes;
  private long filterBytes;

  void add(Table table) {
    tables.add(table.properties());
    filters.add(table.filter().report());
    rangeTombstones += table.rangeTombstones().size();
    indexBytes += table.indexBytes();
    filterBytes += table.filterBytes();
    TableLayout layout = table.layout();
    long data = layout.dataEnd() - TableLayout.HEADER_BYTES;
    long framing = layout.fileBytes() - data;
    sections.merge("data pages", data, Long::sum);
    for (Section section : layout.sections()) {
      sections.merge(section.name(), (long) section.length(), Long::sum);
      framing -= section.length();
    }
    sections.merge("header and footer", framing, Long::sum);
  }

  private long sum(ToLongFunction<TableProperties> figure) {
    return tables.stream().mapToLong(figure).sum();
  }

  private long max(ToLongFunction<TableProperties> figure) {
    return tables.stream().mapToLong(figure).max().orElse(0);
  }

  private static <T> String distinct(List<T> items, Function<T, Object> name) {
    return items.stream()
        .map(item -> name.apply(item).toString().toLowerCase(Locale.ROOT))
        .distinct()
        .collect(Collectors.joining(", "));
  }

  long keys() {
    return sum(TableProperties::keys);
  }

  long indexBytes() {
    return indexBytes;
  }

  long filterBytes() {
    return filterBytes;
  }

  Map<String, Long> sections() {
    return sections;
  }

  void describeContents(Facts facts) {
    facts
        .bytes("fileBytes", "size", sections.values().stream().mapToLong(Long::longValue).sum())
        .count("entries", "entries", sum(TableProperties::entries))
        .count("keys", null, keys())
        .count("tombstones", "deletions", sum(TableProperties::tombstones))
        .count("rangeTombstones", "range deletions", rangeTombstones)
        .bytes("keyBytes", "bytes in keys", sum(TableProperties::keyBytes))
        .bytes("valueBytes", "bytes in values", sum(TableProperties::valueBytes));
    List<TableProperties> filled = tables.stream().filter(table -> table.entries() > 0).toList();
    if (!filled.isEmpty()) {
      Comparator<byte[]> order = Arrays::compareUnsigned;
      facts
          .key(
              "smallestKey",
              "smallest key",
              filled.stream().map(TableProperties::smallestKey).min(order).orElseThrow())
          .key(
              "largestKey",
              "largest key",
              filled.stream().map(TableProperties::largestKey).max(order).orElseThrow())
          .text("compression", "compression", distinct(tables, TableProperties::compression));
    }
  }

  void describeModels(Facts facts, ModelProfile profile) {
    if (!tables.isEmpty()) {
      facts
          .group("model", "Model", model(profile))
          .group("pages", "Pages", profile.pageFacts())
          .group("filter", "Filter", filter(profile));
    }
  }

  private Facts model(ModelProfile profile) {
    double totalError = sum(table -> table.meanErrorBytes() * table.entries());
    return new Facts()
        .text("kind", "kind", distinct(tables, TableProperties::index))
        .count("stages", "stages", max(table -> table.model().stages()))
        .count("nodes", "nodes", sum(table -> table.model().nodes()))
        .count("segments", "linear segments", sum(table -> table.model().segments()))
        .share(
            "fallbackShare",
            "pages on fences",
            Units.ratio(sum(TableProperties::fencePages), sum(TableProperties::pages)))
        .bytes("memoryBytes", "memory", indexBytes)
        .decimal("bytesPerKey", "bytes a key", Units.ratio(indexBytes, keys()))
        .bytes(
            "meanErrorBytes",
            "mean error",
            (long) Units.ratio(totalError, sum(TableProperties::entries)))
        .bytes("maxErrorBytes", "largest error", max(TableProperties::maxErrorBytes))
        .listing(
            "errorEntries",
            "Error within the page, in entries",
            List.of(
                new Facts()
                    .count("sampled", "sampled", profile.sampledEntries())
                    .count("p50", "median", profile.errorAt(0.5))
                    .count("p90", "90%", profile.errorAt(0.9))
                    .count("p99", "99%", profile.errorAt(0.99))
                    .count("max", "largest", profile.errorAt(1))));
  }

  private Facts filter(ModelProfile profile) {
    int largest =
        tables.indexOf(Collections.max(tables, Comparator.comparingLong(TableProperties::keys)));
    double passing =
        IntStream.range(0, tables.size())
            .mapToDouble(i -> filters.get(i).expectedRate() * tables.get(i).keys())
            .sum();
    return profile.withMeasuredRate(
        new Facts()
            .text("kind", "kind", distinct(filters, FilterReport::kind))
            .text(
                "reason",
                tables.size() == 1 ? "reason" : "reason (largest table)",
                filters.get(largest).reason())
            .bytes("memoryBytes", "memory", filterBytes)
            .bytes(
                "modelBytes",
                "of which model",
                filters.stream().mapToLong(FilterReport::modelBytes).sum())
            .decimal("bitsPerKey", "bits a key", Units.ratio(8.0 * filterBytes, keys()))
            .share("expectedRate", "expected rate", Units.ratio(passing, keys())));
  }
}

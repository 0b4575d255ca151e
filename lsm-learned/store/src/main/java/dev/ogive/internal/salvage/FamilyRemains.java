package dev.ogive.internal.salvage;

import dev.ogive.table.TableOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is left of one column family. */
public final class FamilyRemains {
  final List<TableSurvivors> tables = new ArrayList<>();
  final LogSurvivors log = new LogSurvivors();
  @Nullable String name;

  FamilyRemains() {}

  /** Oldest first. */
  public List<Survivors> sources() {
    List<Survivors> sources = new ArrayList<>(tables);
    sources.add(log);
    return sources;
  }

  /** How the largest table was written. */
  public TableOptions options() {
    return tables.stream()
        .max(Comparator.comparingLong(TableSurvivors::entries))
        .map(TableSurvivors::options)
        .orElse(TableOptions.defaults());
  }
}

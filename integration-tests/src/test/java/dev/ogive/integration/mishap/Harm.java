package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.HOME;
import static dev.ogive.integration.Stores.text;

import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.ManifestFormat;
import dev.ogive.internal.manifest.TableSummary;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** What the mishaps so far have hit, and so which calls may throw. */
final class Harm {
  /** How badly the files other than tables were hit. */
  enum Severity {
    NONE,
    /** The store must get over it within a few calls, and a close must put its files right. */
    MENDABLE,
    LASTING
  }

  /** The numbers of the tables that were hit. */
  final Set<Long> tables = new HashSet<>();

  /** The names of the files whose reads fail. */
  final Set<String> unreadable = new HashSet<>();

  Severity severity = Severity.NONE;
  int logHits;

  /** Whether some table is missing, unreadable or another one, for which an open may refuse. */
  boolean tableLost;

  boolean everyTable;

  /** Whether a mishap or a failed read fell inside the present call. */
  boolean disturbed;

  void add(Severity more) {
    severity = severity == Severity.NONE ? more : Severity.LASTING;
  }

  /** Only the damage to tables outlives an open that succeeds. */
  void keepOnlyTables() {
    severity = Severity.NONE;
    logHits = 0;
    everyTable = false;
  }

  boolean mayRefuseOpen() {
    return disturbed || tableLost || severity != Severity.NONE;
  }

  /** Whether a read of the keys from {@code first} to {@code last} may throw. */
  boolean mayFailRead(SimulatedDisk disk, String family, String first, String last) {
    if (disturbed || everyTable) {
      return true;
    }
    if (tables.isEmpty() || severity != Severity.NONE) {
      return !tables.isEmpty();
    }
    Path file = HOME.resolve("MANIFEST");
    Manifest manifest = ManifestFormat.parse(disk.get(file), file);
    return manifest.families().stream()
        .filter(entry -> entry.name().equals(family))
        .flatMap(entry -> entry.tables().stream())
        .anyMatch(it -> tables.contains(it.number()) && overlaps(it.summary(), first, last));
  }

  private static boolean overlaps(TableSummary table, String first, String last) {
    return text(table.from()).compareTo(last) <= 0 && first.compareTo(text(table.to())) < 0;
  }
}

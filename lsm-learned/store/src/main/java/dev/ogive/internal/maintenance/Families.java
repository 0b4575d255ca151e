package dev.ogive.internal.maintenance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ogive.StoreOptions;
import dev.ogive.internal.background.Compactor;
import dev.ogive.internal.background.Workplace;
import dev.ogive.internal.catalog.Catalog;
import dev.ogive.internal.catalog.Family;
import dev.ogive.internal.catalog.SavedMisses;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.write.Journal;
import java.io.IOException;
import java.util.List;

/** Finds, creates and drops column families by name. */
public final class Families {
  private static final int MAX_NAME_BYTES = 255;

  private final Workplace workplace;
  private final StoreOptions options;
  private final Catalog catalog;
  private final Journal journal;
  private final Maintenance maintenance;
  private final Compactor compactor;
  private final SavedMisses savedMisses;

  public Families(
      Workplace workplace,
      StoreOptions options,
      Catalog catalog,
      Journal journal,
      Maintenance maintenance,
      Compactor compactor,
      SavedMisses savedMisses) {
    this.workplace = workplace;
    this.options = options;
    this.catalog = catalog;
    this.journal = journal;
    this.maintenance = maintenance;
    this.compactor = compactor;
    this.savedMisses = savedMisses;
  }

  public Family defaultFamily() {
    return requireNonNull(catalog.family(Manifest.DEFAULT_FAMILY_ID));
  }

  /** Oldest first. */
  public List<Family> all() {
    workplace.lifecycle().checkOpen();
    return catalog.families();
  }

  public Family findOrCreate(String name) {
    workplace.lifecycle().checkOpen();
    Family found = catalog.family(requireNonNull(name, "name"));
    // Another thread may drop it again at once.
    for (; found == null; found = catalog.family(name)) {
      create(name);
    }
    return found;
  }

  private void create(String name) {
    if (name.isEmpty()
        || !UTF_8.newEncoder().canEncode(name)
        || name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
      throw new IllegalArgumentException(
          "A column family's name must be 1 to " + MAX_NAME_BYTES + " bytes of UTF-8");
    }
    if (options.readOnly()) {
      throw new IllegalArgumentException("The read-only store has no column family '" + name + "'");
    }
    try {
      journal.pauseFor(
          () -> {
            if (catalog.family(name) == null) {
              catalog.createFamily(name, options.table(name));
            }
          });
    } catch (IOException e) {
      throw workplace.directory().failure("create a column family in", e);
    }
  }

  /** Needs no room for a flush, since it is a way to make room on a full disk. */
  public void drop(String name) {
    workplace.lifecycle().checkWritable();
    if (name.equals(defaultFamily().name())) {
      throw new IllegalArgumentException("The default column family cannot be dropped");
    }
    // The drop is durable at once, and must not outlive the writes before it.
    maintenance.syncSparingSpace();
    try {
      journal.pauseFor(
          () -> {
            Family found = catalog.family(name);
            if (found != null) {
              catalog.dropFamily(found);
              savedMisses.dropped(found);
            }
          });
    } catch (IOException e) {
      throw workplace.directory().failure("drop a column family of", e);
    }
    compactor.updateBacklog();
  }
}

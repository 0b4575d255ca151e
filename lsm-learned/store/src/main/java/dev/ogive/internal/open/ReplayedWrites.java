package dev.ogive.internal.open;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.level.LiveTable;
import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.manifest.Manifest.FamilyEntry;
import dev.ogive.internal.memtable.Memtable;
import dev.ogive.table.OgiveException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Gathers the writes of the logs in memtables, and spills those to tables whenever they are full.
 * So a log of any size, and a batch of any size, replays in the heap that the store runs in.
 */
final class ReplayedWrites {
  /** A spill failed. The logs are fine, so the replay can be tried again without spilling. */
  static final class CannotSpill extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CannotSpill(Exception cause) {
      super(cause);
    }
  }

  /** Turns a memtable into tables. It takes the last sequence that was replayed. */
  interface Spill {
    List<LiveTable> write(FamilyEntry family, Memtable memtable, long sequence) throws IOException;
  }

  private static final class Part {
    final FamilyEntry family;
    final List<LiveTable> newestFirst = new ArrayList<>();
    Memtable memtable = new Memtable();

    Part(FamilyEntry family) {
      this.family = family;
    }
  }

  private final Map<Integer, Part> parts = new LinkedHashMap<>();
  private final long limitBytes;
  private final Spill spill;
  private long heldBytes;
  private boolean spilled;

  ReplayedWrites(List<FamilyEntry> families, long limitBytes, Spill spill) {
    families.forEach(family -> parts.put(family.id(), new Part(family)));
    this.limitBytes = limitBytes;
    this.spill = spill;
  }

  /** Passes over an operation on a family that was dropped. */
  void apply(OperationReader operation, long sequence) {
    Part part = parts.get(operation.family());
    if (part != null) {
      if (heldBytes >= limitBytes) {
        spill(sequence - 1);
      }
      heldBytes += part.memtable.apply(operation, sequence);
    }
  }

  void spill(long sequence) {
    spilled = true;
    for (Part part : parts.values()) {
      if (!part.memtable.isEmpty()) {
        try {
          part.newestFirst.addAll(0, spill.write(part.family, part.memtable, sequence));
        } catch (IOException | OgiveException e) {
          throw new CannotSpill(e);
        }
        part.memtable = new Memtable();
      }
    }
    heldBytes = 0;
  }

  boolean hasSpilled() {
    return spilled;
  }

  Memtable memtable(int familyId) {
    return requireNonNull(parts.get(familyId)).memtable;
  }

  /** Newest first. */
  List<LiveTable> tables(int familyId) {
    return requireNonNull(parts.get(familyId)).newestFirst;
  }

  List<LiveTable> allTables() {
    return parts.values().stream().flatMap(part -> part.newestFirst.stream()).toList();
  }
}

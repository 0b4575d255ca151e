package dev.ogive.integration.crash;

import static dev.ogive.integration.Stores.bytes;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.WriteBatch;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.write.TableBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;

/** One call of a workload. Its edits say what it does to the store's contents. */
public record Step(Kind kind, String family, List<Edit> edits) {
  private static final List<String> FAMILIES = List.of("default", "default", "a", "b");
  private static final int KEYS = 120;

  /** The kinds, with how often each comes, and whether it makes every earlier write durable. */
  public enum Kind {
    WRITE(60, false),
    READ(3, false),
    SNAPSHOT(2, false),
    BACKGROUND_WORK(4, false),
    SYNC(9, true),
    FLUSH(3, true),
    COMPACT(1, true),
    INGEST(2, true),
    INGEST_BY_MOVING(2, true),
    DROP_FAMILY(1, true),
    CHECKPOINT(2, true),
    REOPEN(2, false),
    KILL(2, false),
    POWER_LOSS(1, false);

    private final int weight;
    public final boolean syncs;

    Kind(int weight, boolean syncs) {
      this.weight = weight;
      this.syncs = syncs;
    }
  }

  /** A put if it has a value, a range delete if it has an end, or else a delete. */
  public record Edit(String family, String key, String value, String end) {
    public void applyTo(TreeMap<String, String> contents) {
      String name = family + "/" + key;
      if (value != null) {
        contents.put(name, value);
      } else if (end != null) {
        contents.subMap(name, family + "/" + end).clear();
      } else {
        contents.remove(name);
      }
    }

    private void addTo(WriteBatch batch, Store store) {
      ColumnFamily handle = store.family(family);
      if (value != null) {
        batch.put(handle, bytes(key), bytes(value));
      } else if (end != null) {
        batch.deleteRange(handle, bytes(key), bytes(end));
      } else {
        batch.delete(handle, bytes(key));
      }
    }
  }

  /** Writes the edits as one batch. */
  public void writeTo(Store store) {
    WriteBatch batch = store.newBatch();
    edits.forEach(edit -> edit.addTo(batch, store));
    store.write(batch);
  }

  /** The file of a table that holds the edits, which must be puts in key order. */
  public byte[] asTable() {
    SimulatedDisk elsewhere = new SimulatedDisk(0);
    Path file = Path.of("/table");
    try (TableBuilder table =
        new TableBuilder(elsewhere, file, TableOptions.defaults(), List.of())) {
      edits.forEach(edit -> table.add(bytes(edit.key()), 0, bytes(edit.value())));
      table.finish();
    }
    return elsewhere.get(file);
  }

  /**
   * Every kind at least once, and about {@code scale} times its weight. The first kill follows a
   * batch of several memtables, so that its recovery has to spill.
   */
  public static List<Step> workload(Random random, double scale) {
    List<Kind> kinds = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      kinds.addAll(Collections.nCopies((int) Math.ceil(kind.weight * scale), kind));
    }
    Collections.shuffle(kinds, random);
    List<Step> steps = new ArrayList<>();
    kinds.forEach(kind -> steps.add(of(kind, steps.size(), random)));
    List<Edit> large = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      large.add(edit(steps.size() + i, random));
    }
    steps.add(kinds.indexOf(Kind.KILL), new Step(Kind.WRITE, Store.DEFAULT_FAMILY, large));
    return steps;
  }

  private static Step of(Kind kind, int number, Random random) {
    String family = kind == Kind.DROP_FAMILY ? "a" : family(random);
    List<Edit> edits = new ArrayList<>();
    switch (kind) {
      case WRITE -> {
        for (int left = random.nextInt(3) == 0 ? 2 + random.nextInt(5) : 1; left > 0; left--) {
          edits.add(edit(number, random));
        }
      }
      case INGEST, INGEST_BY_MOVING -> {
        for (int key = random.nextInt(KEYS), left = 6; left > 0; left--) {
          edits.add(new Edit(family, key(key), value(number, random), null));
          key += 1 + random.nextInt(4);
        }
      }
      case DROP_FAMILY -> edits.add(new Edit(family, "", null, "~"));
      default -> {}
    }
    return new Step(kind, family, edits);
  }

  private static Edit edit(int number, Random random) {
    int key = random.nextInt(KEYS);
    int choice = random.nextInt(20);
    return new Edit(
        family(random),
        key(key),
        choice < 15 ? value(number, random) : null,
        choice == 19 ? key(key + 1 + random.nextInt(30)) : null);
  }

  private static String family(Random random) {
    return FAMILIES.get(random.nextInt(FAMILIES.size()));
  }

  public static String key(int number) {
    return "k" + (1000 + number);
  }

  /** Unlike that of any other step, and often longer than a sector. */
  private static String value(int number, Random random) {
    return (number + ";").repeat(1 + random.nextInt(random.nextBoolean() ? 10 : 300));
  }
}

package dev.ogive.integration.fuzz;

import static dev.ogive.integration.Stores.HOME;
import static dev.ogive.integration.Stores.NEVER;
import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;

import dev.ogive.Store;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.SimulatedDisk;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.Manifest.FamilyEntry;
import dev.ogive.internal.manifest.Manifest.TableEntry;
import dev.ogive.internal.manifest.ManifestFormat;
import dev.ogive.internal.manifest.TableSummary;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.page.PageCache;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads a table in every way: alone, and then as the one table of a store. */
public final class TableTarget {
  private static final Path FILE = HOME.resolve("000001.sst");
  private static final PageCache CACHE = new PageCache(1 << 20, 8);
  private static final int MAX_PROBES = 16;

  private TableTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    accepts(input);
  }

  /** Returns whether every entry could be read. */
  static boolean accepts(byte[] input) {
    byte[] file = TableFile.from(input);
    SimulatedDisk disk = new SimulatedDisk(0);
    disk.put(FILE, file);
    ReadMode mode = input.length % 4 == 0 ? ReadMode.POSITIONAL : ReadMode.MAPPED;
    List<byte[]> probes =
        new ArrayList<>(List.of(new byte[0], number(5000), number(-1), text("thingly")));
    boolean readable;
    int[] fingerprint = new int[1];
    try (Table table = Table.open(FILE, new TableAccess(disk, mode, CACHE), 0)) {
      fingerprint[0] = table.fingerprint();
      readable = answers(() -> walk(table, probes));
      probes.forEach(key -> answers(() -> probe(table, key)));
      table.filter().report();
      table.filter().regions();
      answers(table::verify);
    } catch (OgiveException e) {
      readable = false;
    }
    if (readable) {
      answers(() -> readInStore(disk, file.length, fingerprint[0], probes));
    }
    if (!disk.openHandles().isEmpty()) {
      throw new AssertionError("left open: " + disk.openHandles());
    }
    return readable;
  }

  private static boolean answers(Runnable read) {
    try {
      read.run();
      return true;
    } catch (OgiveException e) {
      return false;
    }
  }

  private static void walk(Table table, List<byte[]> probes) {
    EntryCursor cursor = table.cursor(true);
    int entries = 0;
    for (boolean more = cursor.seekToFirst(); more; more = cursor.next()) {
      cursor.value();
      if (entries++ % 7 == 0 && probes.size() < MAX_PROBES) {
        probes.add(Arrays.copyOf(cursor.keyBuffer(), cursor.keyLength()));
      }
    }
    for (boolean more = cursor.seekToLast(); more; more = cursor.previous()) {
      cursor.sequence();
    }
  }

  private static void probe(Table table, byte[] key) {
    long hash = KeyHash.of(key);
    table.mayContain(key, hash);
    table.filter().score(key);
    table.get(Lookup.of(key), 0);
    table.get(Lookup.into(ByteBuffer.allocate(8), key).at(1), 1);
    EntryCursor cursor = table.cursor(false);
    if (cursor.seek(key)) {
      cursor.value();
    }
    cursor.seekBefore(key);
  }

  private static void readInStore(
      SimulatedDisk disk, long fileBytes, int fingerprint, List<byte[]> probes) {
    TableSummary summary = new TableSummary(fingerprint, 0, new byte[0], new byte[0]);
    TableEntry table = new TableEntry(1, 6, fileBytes, 0, summary);
    FamilyEntry family = new FamilyEntry(0, Store.DEFAULT_FAMILY, List.of(table));
    Manifest manifest = new Manifest(2, 100, Manifest.Logs.newChain(2), 1, List.of(family));
    disk.put(HOME.resolve("MANIFEST"), ManifestFormat.encode(manifest));
    try (Store store = Stores.open(disk, Stores.on(NEVER).readOnly(true))) {
      store.multiGet(probes);
      store.stats();
      for (KeyRange range : List.of(KeyRange.all(), KeyRange.all().reversed())) {
        try (Cursor cursor = store.scan(range)) {
          while (cursor.next()) {
            cursor.value();
          }
        }
      }
    }
  }
}

package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.bytes;
import static dev.ogive.integration.Stores.text;

import dev.ogive.ReadView;
import dev.ogive.Store;
import dev.ogive.integration.Stores;
import dev.ogive.integration.crash.Step;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Reads a store, and strikes out the states that an answer contradicts. It fails if none is left,
 * or if a read throws where no damage is.
 */
record Audit(List<TreeMap<String, String>> states, Excuse excuse, Random random) {
  private static final List<String> FAMILIES = List.of(Store.DEFAULT_FAMILY, "a", "b");
  private static final int KEYS = 145;
  private static final int MAX_VALUE_BYTES = 2048;

  /** Says whether a read of the keys from {@code first} to {@code last} may throw. */
  interface Excuse {
    boolean covers(String family, String first, String last);
  }

  /** Reads every key that can be read. */
  void readAll(Store store) {
    for (String family : FAMILIES) {
      if (!store.familyNames().contains(family)) {
        keep("no family " + family, it -> it.subMap(family + "/", family + "/~").isEmpty());
      } else if (!scan(store.family(family), family, 0, KEYS)) {
        for (int key = 0; key < KEYS; key++) {
          get(store.family(family), family, Step.key(key));
        }
      }
    }
  }

  /** Reads some keys of each family in every way. */
  void sample(Store store) {
    store.familyNames().forEach(family -> sample(store.family(family), family));
  }

  void sample(ReadView view, String family) {
    for (int key = random.nextInt(4); key < KEYS; key += 4) {
      get(view, family, Step.key(key));
    }
    for (int i = 0; i < 2; i++) {
      multiGet(view, family, random.ints(4, 0, KEYS).mapToObj(Step::key).toList());
      int from = random.nextInt(KEYS);
      scan(view, family, from, from + 1 + random.nextInt(30));
    }
  }

  private void get(ReadView view, String family, String key) {
    try {
      expect(family, key, random.nextBoolean() ? view.get(bytes(key)) : getIntoBuffer(view, key));
    } catch (OgiveException e) {
      checkExcused(excuse.covers(family, key, key), "a get of " + family + "/" + key, e);
    }
  }

  private static byte[] getIntoBuffer(ReadView view, String key) {
    byte[] into = new byte[MAX_VALUE_BYTES];
    int length = view.get(bytes(key), ByteBuffer.wrap(into));
    return length == ReadView.ABSENT ? null : Arrays.copyOf(into, length);
  }

  private void multiGet(ReadView view, String family, List<String> keys) {
    try {
      List<byte[]> values = view.multiGet(keys.stream().map(Stores::bytes).toList());
      for (int i = 0; i < keys.size(); i++) {
        expect(family, keys.get(i), values.get(i));
      }
    } catch (OgiveException e) {
      boolean excused = keys.stream().anyMatch(key -> excuse.covers(family, key, key));
      checkExcused(excused, "a multiGet of " + keys + " in " + family, e);
    }
  }

  /** Returns false if the scan threw. What it gave until then must be right all the same. */
  private boolean scan(ReadView view, String family, int from, int to) {
    String prefix = family + "/";
    boolean reverse = random.nextBoolean();
    KeyRange range = KeyRange.between(bytes(Step.key(from)), bytes(Step.key(to)));
    String what = (reverse ? "a reverse scan of " : "a scan of ") + family + " " + from + "-" + to;
    List<Map.Entry<String, String>> found = new ArrayList<>();
    boolean whole = false;
    try (Cursor cursor = view.scan(reverse ? range.reversed() : range)) {
      while (cursor.next()) {
        found.add(Map.entry(prefix + text(cursor.key()), text(cursor.value())));
      }
      whole = true;
    } catch (OgiveException e) {
      checkExcused(excuse.covers(family, Step.key(from), Step.key(to - 1) + "~"), what, e);
    }
    long limit = whole ? Long.MAX_VALUE : found.size();
    keep(
        what + " that gave " + found.size() + " entries",
        state -> {
          var part = state.subMap(prefix + Step.key(from), true, prefix + Step.key(to), false);
          var ordered = reverse ? part.descendingMap() : part;
          return ordered.entrySet().stream().limit(limit).toList().equals(found);
        });
    return whole;
  }

  private void expect(String family, String key, byte[] value) {
    String name = family + "/" + key;
    keep("the value of " + name, state -> Objects.equals(state.get(name), text(value)));
  }

  private void keep(String answer, Predicate<TreeMap<String, String>> agrees) {
    states.removeIf(agrees.negate());
    if (states.isEmpty()) {
      throw new AssertionError("No allowed state agrees with " + answer);
    }
  }

  private static void checkExcused(boolean excused, String read, OgiveException failure) {
    if (!excused) {
      throw new AssertionError("No damage explains the failure of " + read, failure);
    }
  }
}

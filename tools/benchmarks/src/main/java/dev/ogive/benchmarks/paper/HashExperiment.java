package dev.ogive.benchmarks.paper;

import static dev.ogive.benchmarks.MarkdownTable.number;

import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.index.internal.ChainedSlots;
import dev.ogive.index.internal.KeyHasher;
import dev.ogive.index.internal.LongTrial;
import dev.ogive.index.internal.LookupTimer;
import dev.ogive.index.internal.LookupTimer.Candidate;
import dev.ogive.index.internal.ModelHasher;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The learned distribution beside MurmurHash3 as a hash function, with a slot for each key. */
final class HashExperiment {
  /** Four maps of 190 million records would not fit in memory. */
  private static final int MAX_TIMED_KEYS = 10_000_000;

  private HashExperiment() {}

  static MarkdownTable conflicts(long[] keys) {
    MarkdownTable table = new MarkdownTable(List.of("hash", "bytes", "conflicts", "fewer"));
    KeyHasher random = new KeyHasher.Murmur(keys.length);
    double randomShare = conflictShare(keys, random);
    table.addRow(List.of("MurmurHash3", "0", percent(randomShare), ""));
    for (int leaves : new int[] {keys.length / 2000, keys.length / 128, 100_000}) {
      KeyHasher model = new ModelHasher(keys, leaves, keys.length);
      double share = conflictShare(keys, model);
      table.addRow(
          List.of(
              "model, " + number(leaves, 0) + " leaves",
              number((double) model.memoryBytes(), 0),
              percent(share),
              percent(1 - share / randomShare)));
    }
    return table;
  }

  private static double conflictShare(long[] keys, KeyHasher hasher) {
    BitSet taken = new BitSet(keys.length);
    for (long key : keys) {
      taken.set(hasher.slotOf(key));
    }
    return 1 - (double) taken.cardinality() / keys.length;
  }

  private static String percent(double share) {
    return number(100 * share, 1) + "%";
  }

  static boolean canTime(long[] keys) {
    return keys.length <= MAX_TIMED_KEYS;
  }

  static MarkdownTable maps(long[] keys) {
    long[] probes = new LongTrial(keys).probes();
    List<Candidate> field = new ArrayList<>();
    KeyHasher model = new ModelHasher(keys, keys.length / 128, keys.length);
    for (KeyHasher hasher : List.of(new KeyHasher.Murmur(keys.length), model)) {
      for (boolean inPlace : new boolean[] {false, true}) {
        ChainedSlots map = new ChainedSlots(keys, keys, hasher, keys.length, inPlace);
        field.add(
            new Candidate(
                (hasher.equals(model) ? "model" : "MurmurHash3")
                    + (inPlace ? ", in place" : ", separate"),
                map.memoryBytes(),
                (from, to) -> {
                  long sum = 0;
                  for (int i = from; i < to; i++) {
                    sum += map.valueAt(map.find(probes[i]));
                  }
                  return (int) sum;
                }));
      }
    }
    MarkdownTable table = new MarkdownTable(List.of("map", "bytes a key", "ns"));
    for (LookupTimer.Result result : new LookupTimer().run(field, 11, 15_000_000)) {
      table.addRow(
          List.of(
              result.name(),
              number((double) result.bytes() / keys.length, 1),
              number(result.nanos(), 0)));
    }
    return table;
  }
}

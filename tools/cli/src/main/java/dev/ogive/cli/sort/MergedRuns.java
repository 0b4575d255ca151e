package dev.ogive.cli.sort;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Merges sorted runs. Where they share a key, the run that comes last in the list wins. */
final class MergedRuns implements SortedEntries {
  private final PriorityQueue<Head> waiting = new PriorityQueue<>();
  private @Nullable Head current;

  private static final class Head implements Comparable<Head> {
    final SortedEntries run;
    final int age;
    byte[] key = {};

    Head(SortedEntries run, int age) {
      this.run = run;
      this.age = age;
    }

    @Override
    public int compareTo(Head other) {
      int order = Arrays.compareUnsigned(key, other.key);
      return order != 0 ? order : Integer.compare(age, other.age);
    }
  }

  MergedRuns(List<SortedEntries> runs) {
    for (int i = 0; i < runs.size(); i++) {
      advance(new Head(runs.get(i), runs.size() - i));
    }
  }

  private void advance(Head head) {
    if (head.run.next()) {
      head.key = head.run.key();
      waiting.add(head);
    }
  }

  @Override
  public boolean next() {
    if (current != null) {
      advance(current);
    }
    current = waiting.poll();
    while (current != null && !waiting.isEmpty() && Arrays.equals(waiting.element().key, key())) {
      advance(waiting.remove());
    }
    return current != null;
  }

  @Override
  public byte[] key() {
    return requireNonNull(current).key;
  }

  @Override
  public byte[] value() {
    return requireNonNull(current).run.value();
  }
}

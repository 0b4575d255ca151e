package dev.ogive.internal.salvage;

import dev.ogive.table.internal.entry.RangeTombstone;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;

/** Merges survivors by sequence alone, so that it needs no manifest to say which table is newer. */
public final class SurvivorMerge {
  private final PriorityQueue<Head> heads =
      new PriorityQueue<>(
          Comparator.<Head, byte[]>comparing(head -> head.version().key(), Arrays::compareUnsigned)
              .thenComparingLong(head -> -head.version().sequence())
              .thenComparingInt(head -> -head.rank()));
  private final PriorityQueue<RangeTombstone> ahead =
      new PriorityQueue<>(Comparator.comparing(RangeTombstone::from, Arrays::compareUnsigned));
  private final PriorityQueue<RangeTombstone> begun =
      new PriorityQueue<>(Comparator.comparingLong(range -> -range.sequence()));

  private record Head(Survivor version, Survivors source, int rank) {}

  /** Between equal sequences, the source that is later in the list wins. */
  public SurvivorMerge(List<? extends Survivors> sources) throws IOException {
    for (int rank = 0; rank < sources.size(); rank++) {
      ahead.addAll(sources.get(rank).rangeTombstones());
      advance(sources.get(rank), rank);
    }
  }

  private void advance(Survivors source, int rank) throws IOException {
    Survivor version = source.next();
    if (version != null) {
      heads.add(new Head(version, source, rank));
    }
  }

  /**
   * Hands over each key that is not deleted with its newest value, or lists it as lost from {@code
   * source}.
   */
  public void drain(BiConsumer<byte[], byte[]> sink, Path source, Losses losses)
      throws IOException {
    byte[] last = null;
    while (!heads.isEmpty()) {
      Head head = heads.remove();
      Survivor version = head.version();
      int order = last == null ? 1 : Arrays.compareUnsigned(version.key(), last);
      if (order < 0) {
        losses.lost(source, losses.show(version.key()) + ", which is out of order");
      } else if (order > 0) {
        last = version.key();
        byte[] value = isUnderRangeDeletion(version) ? null : version.value();
        if (value != null && version.problem() != null) {
          losses.lost(source, losses.show(last) + ", " + version.problem());
        } else if (value != null) {
          sink.accept(last, value);
        }
      }
      advance(head.source(), head.rank());
    }
  }

  private boolean isUnderRangeDeletion(Survivor version) {
    while (!ahead.isEmpty() && Arrays.compareUnsigned(ahead.element().from(), version.key()) <= 0) {
      begun.add(ahead.remove());
    }
    while (!begun.isEmpty() && Arrays.compareUnsigned(begun.element().to(), version.key()) <= 0) {
      begun.remove();
    }
    return !begun.isEmpty() && begun.element().sequence() > version.sequence();
  }
}

package dev.ogive.table.internal.model;

import dev.ogive.table.internal.model.SplineFit.Segment;
import dev.ogive.table.internal.model.family.Examples;
import dev.ogive.table.internal.model.family.Model;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lets a model of any family cut a node's pages. Its running maximum makes it monotone, and chords
 * of that make it a spline, so readers need nothing new. A chord whose pages would be overfull or
 * mostly empty is left to a child node: the next stage, or fences.
 */
final class FamilyFit {
  private static final int CHORD_PAGES = 16;

  private FamilyFit() {}

  /** The segments for samples {@code [from, to)}, whose inputs {@code scale} gives. */
  static List<Segment> cut(
      ModelFamily family, TrainingKeys keys, SplineFit scale, int from, int to) {
    double[] inputs = new double[to - from + 1];
    double[] pages = new double[inputs.length];
    Arrays.setAll(inputs, i -> (double) scale.input(from + i));
    Arrays.setAll(pages, i -> (double) keys.weight(from, from + i) / keys.pageWeight());
    Model model = family.fit(Examples.ofCodes(inputs, pages));
    List<Segment> segments = new ArrayList<>();
    int start = from;
    long startPage = Math.round(model.predict(inputs[0], Model.NO_BYTES));
    long page = startPage;
    for (int end = from + 1; end <= to; end++) {
      page = Math.max(page, Math.round(model.predict(inputs[end - from], Model.NO_BYTES)));
      if (end == to
          || (page - startPage >= CHORD_PAGES && scale.input(end) > scale.input(end - 1))) {
        long predicted = Math.max(1, page - startPage);
        boolean fits = fits(keys, scale, start, end, predicted);
        segments.add(new Segment(start, end, fits ? (int) predicted : 0));
        start = end;
        startPage = page;
      }
    }
    return segments;
  }

  /** The same test as in {@link SplineFit}: no page can collect more than two pages' weight. */
  private static boolean fits(TrainingKeys keys, SplineFit scale, int from, int to, long pages) {
    if (pages > 1 + 2 * keys.weight(from, to) / keys.pageWeight()) {
      return false;
    }
    long span = scale.input(to) - scale.input(from);
    int trailing = from;
    for (int end = from + 1; end <= to; end++) {
      for (; keys.weight(trailing, end) > 2L * keys.pageWeight(); trailing++) {
        if ((scale.input(end - 1) - scale.input(trailing)) * pages < span) {
          return false;
        }
      }
    }
    return true;
  }
}

package dev.ogive.table.internal.model;

import dev.ogive.table.IndexKind;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.model.SplineFit.Segment;
import dev.ogive.table.internal.model.family.ModelFamily;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Trains a tree of nodes from the top down. Each node is a spline unless plain fences would be
 * smaller, so no model is larger than the fence index of the same keys.
 */
final class NodeTrainer {
  /** Bounds the time of a prediction on keys that are prefixes of each other. */
  private static final int MAX_SPLINE_STAGES = 4;

  private final TrainingKeys keys;

  /** The family that cuts the top node, if the greedy fit is not to. */
  private final @Nullable ModelFamily top;

  private final ByteSink out;

  private NodeTrainer(TrainingKeys keys, @Nullable ModelFamily top, ByteSink out) {
    this.keys = keys;
    this.top = top;
    this.out = out;
  }

  /** Appends a tree for the keys, of which there must be at least one. */
  static ModelShape train(TrainingKeys keys, IndexKind kind, ByteSink out) {
    ModelFamily top =
        switch (kind) {
          case LEARNED, FENCES -> null;
          case LINEAR -> ModelFamily.LINEAR;
          case MULTIVARIATE -> ModelFamily.MULTIVARIATE;
          case NETWORK -> new ModelFamily(ModelFamily.Kind.NETWORK, 1, 16);
        };
    int stages = kind == IndexKind.FENCES ? 0 : MAX_SPLINE_STAGES;
    return new NodeTrainer(keys, top, out).node(0, keys.count(), 0, stages);
  }

  private ModelShape node(int from, int to, int parentDepth, int stagesLeft) {
    int depth = keys.commonPrefix(from, to - 1);
    int[] cuts = fenceCuts(from, to);
    if (stagesLeft > 0 && cuts.length > 0) {
      int node = out.size();
      SplineFit fit = bestFit(from, to, depth);
      List<Segment> segments =
          top != null && stagesLeft == MAX_SPLINE_STAGES
              ? FamilyFit.cut(top, keys, fit, from, to)
              : fit.segments();
      writeHeader(Node.SPLINE, segments.size(), from, parentDepth, depth);
      int body = out.size();
      ModelShape shape = writeSpline(fit, segments, node, depth, stagesLeft);
      if (shape != null && out.size() - body < fenceBytes(cuts, depth)) {
        return shape;
      }
      out.truncate(node);
    }
    // A lone page needs no prefix, as every key goes to it.
    writeHeader(Node.FENCES, cuts.length, from, parentDepth, cuts.length > 0 ? depth : parentDepth);
    FenceNode.writeBody(
        out,
        keys.bytes(),
        Arrays.stream(cuts).map(cut -> keys.start(cut) + depth).toArray(),
        Arrays.stream(cuts).map(cut -> keys.start(cut) + keys.separatorLength(cut)).toArray());
    return new ModelShape(1, 1, 0, cuts.length + 1, cuts.length + 1);
  }

  private void writeHeader(int kind, int count, int sample, int parentDepth, int depth) {
    int start = keys.start(sample);
    Node.writeHeader(out, kind, count, keys.bytes(), start + parentDepth, start + depth);
  }

  private SplineFit bestFit(int from, int to, int depth) {
    SplineFit raw = new SplineFit(keys, from, to, depth, KeyCode.raw());
    byte[] alphabets =
        raw.segments().size() == 1 ? null : KeyCode.learnAlphabets(keys, from, to, depth);
    if (alphabets == null) {
      return raw;
    }
    SplineFit text = new SplineFit(keys, from, to, depth, alphabets);
    // Alphabets take longer to evaluate, so they have to save a clear share.
    return 4 * estimatedBytes(text, depth) < 3 * estimatedBytes(raw, depth) ? text : raw;
  }

  /** Prices each child as fences, which it will not exceed, rather than train it. */
  private long estimatedBytes(SplineFit fit, int depth) {
    long bytes = SplineNode.bodyBytes(fit.keyCode(), fit.segments().size());
    for (Segment segment : fit.segments()) {
      if (segment.needsChild()) {
        int childDepth = keys.commonPrefix(segment.from(), segment.to() - 1);
        bytes += Node.HEADER_BYTES + childDepth - depth;
        bytes += fenceBytes(fenceCuts(segment.from(), segment.to()), childDepth);
      }
    }
    return bytes;
  }

  /** Writes a spline's body and its children; returns null if they overflow a knot's fields. */
  private @Nullable ModelShape writeSpline(
      SplineFit fit, List<Segment> segments, int node, int depth, int stagesLeft) {
    SplineNode.writeScale(out, fit.base(), fit.shift(), fit.keyCode());
    int knot = out.reserve((segments.size() + 1) * Long.BYTES);
    ModelShape children = ModelShape.EMPTY;
    int ownPages = 0;
    for (Segment segment : segments) {
      int page = ownPages + children.pages();
      int childDistance = segment.needsChild() ? out.size() - node : 0;
      Bytes.putLong(
          out.array(), knot, SplineNode.knot(fit.input(segment.from()), page, childDistance));
      knot += Long.BYTES;
      ownPages += segment.pages();
      if (segment.needsChild()) {
        children = children.plus(node(segment.from(), segment.to(), depth, stagesLeft - 1));
      }
      if (childDistance > SplineNode.MAX_CHILD_DISTANCE
          || ownPages + children.pages() > SplineNode.MAX_PAGES) {
        return null;
      }
    }
    long end = fit.input(segments.get(segments.size() - 1).to());
    Bytes.putLong(out.array(), knot, SplineNode.knot(end, ownPages + children.pages(), 0));
    return children.under(segments.size(), ownPages);
  }

  /** Picks the samples that start pages: near each even cut, the one with the shortest fence. */
  private int[] fenceCuts(int from, int to) {
    long total = keys.weight(from, to);
    int pages = (int) Math.max(1, (total + keys.pageWeight() / 2) / keys.pageWeight());
    int[] cuts = new int[pages - 1];
    int count = 0;
    int sample = from + 1;
    for (int page = 1; page < pages; page++) {
      long ideal = total * page / pages;
      long slack = keys.pageWeight() / 4;
      while (sample < to && keys.weight(from, sample) < ideal - slack) {
        sample++;
      }
      if (sample == to) {
        break;
      }
      int best = sample;
      for (sample++; sample < to && keys.weight(from, sample) <= ideal + slack; sample++) {
        best = keys.separatorLength(sample) < keys.separatorLength(best) ? sample : best;
      }
      cuts[count++] = best;
    }
    return Arrays.copyOf(cuts, count);
  }

  private long fenceBytes(int[] cuts, int depth) {
    long bytes = 0;
    for (int cut : cuts) {
      bytes += FenceNode.fenceBytes(keys.separatorLength(cut) - depth);
    }
    return bytes;
  }
}

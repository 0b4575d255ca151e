package dev.ogive.table.internal.model;

/** What a trained model consists of. {@code fencePages} are the pages that fell back to fences. */
public record ModelShape(int stages, int nodes, int segments, int pages, int fencePages) {
  static final ModelShape EMPTY = new ModelShape(0, 0, 0, 0, 0);

  /** This shape and another side by side. */
  ModelShape plus(ModelShape other) {
    return new ModelShape(
        Math.max(stages, other.stages),
        nodes + other.nodes,
        segments + other.segments,
        pages + other.pages,
        fencePages + other.fencePages);
  }

  /** This shape under one more node, which has segments and pages of its own. */
  ModelShape under(int ownSegments, int ownPages) {
    return new ModelShape(
        stages + 1, nodes + 1, segments + ownSegments, pages + ownPages, fencePages);
  }
}

package dev.ogive.table.internal.model;

/**
 * One stage of a prediction: after {@code skippedBytes} of the key, a node of this kind picked
 * {@code choice} among {@code choices}, which narrowed the key to {@code pages} pages.
 */
public record ModelStep(
    String kind, int skippedBytes, int choice, int choices, int firstPage, int pages) {
  ModelStep shiftedBy(int earlierPages) {
    return new ModelStep(kind, skippedBytes, choice, choices, earlierPages + firstPage, pages);
  }
}

package dev.ogive.benchmarks.filters;

import dev.ogive.benchmarks.MarkdownTable;

/** A filter's size, and the share of unseen misses that passed it. */
record Outcome(double bitsPerKey, double rate) {
  static String percent(double rate) {
    return MarkdownTable.number(100 * rate, 2) + "%";
  }

  String cell() {
    return MarkdownTable.number(bitsPerKey, 2) + " (" + percent(rate) + ")";
  }
}

package dev.ogive.table;

/** How a table maps a key to its page. */
public enum IndexKind {
  /** The default: a recursive model index, with fences only where a model fits badly. */
  LEARNED,
  /** A separator key for every page. It is the baseline that shows what the model gives. */
  FENCES
}

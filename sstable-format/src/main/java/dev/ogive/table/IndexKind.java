package dev.ogive.table;

/** How a table maps a key to its page. */
public enum IndexKind {
  /** The default: a recursive model index, with fences only where a model fits badly. */
  LEARNED,
  /** A separator key for every page. It is the baseline that shows what the model gives. */
  FENCES,
  /** As {@link #LEARNED}, under a first stage that is a least-squares line. */
  LINEAR,
  /** As {@link #LEARNED}, under a regression on the key, its square and its logarithm. */
  MULTIVARIATE,
  /** As {@link #LEARNED}, under a ReLU network with one hidden layer of 16. Slow to write. */
  NETWORK
}

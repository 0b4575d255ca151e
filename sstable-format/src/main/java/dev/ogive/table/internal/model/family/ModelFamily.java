package dev.ogive.table.internal.model.family;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A kind of model and its dimensions.
 *
 * @param size a network's width, or the most knots of a spline or histogram
 */
public record ModelFamily(Kind kind, int hiddenLayers, int size) {
  public static final ModelFamily LINEAR = new ModelFamily(Kind.LINEAR, 0, 0);
  public static final ModelFamily MULTIVARIATE = new ModelFamily(Kind.MULTIVARIATE, 0, 0);
  public static final int MAX_KNOTS = 1 << 16;
  private static final int MAX_WIDTH = 32;

  /** What each is spelled as, in lower case. */
  public enum Kind {
    LINEAR,
    MULTIVARIATE,
    SPLINE,
    HISTOGRAM,
    NETWORK,
    VECTOR
  }

  /** Reads what {@link #toString} writes. */
  public static ModelFamily parse(String text) {
    Matcher parts = Pattern.compile("([a-z]+)(?:\\((?:([012])x)?([0-9]{1,9})\\))?").matcher(text);
    if (parts.matches()) {
      int layers = parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2));
      int size = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
      for (Kind kind : Kind.values()) {
        ModelFamily family = new ModelFamily(kind, layers, size);
        if (family.name().equals(parts.group(1)) && family.isValid(parts.group(2) != null)) {
          return family;
        }
      }
    }
    throw new IllegalArgumentException(
        "'%s' is no model. There are linear, multivariate, spline(K) and histogram(K) with K from 2 to %d, vector, and network(LxW) and vector(LxW) with 0 to 2 hidden layers up to %d wide"
            .formatted(text, MAX_KNOTS, MAX_WIDTH));
  }

  private boolean isValid(boolean layered) {
    return switch (kind) {
      case LINEAR, MULTIVARIATE -> !layered && size == 0;
      case SPLINE, HISTOGRAM -> !layered && size >= 2 && size <= MAX_KNOTS;
      case NETWORK, VECTOR ->
          layered ? size >= 1 && size <= MAX_WIDTH : kind == Kind.VECTOR && size == 0;
    };
  }

  public Model fit(Examples examples) {
    return switch (kind) {
      case LINEAR -> Line.fit(examples);
      case MULTIVARIATE -> new Multivariate(examples);
      case SPLINE -> Spline.fit(examples, size);
      case HISTOGRAM -> Histogram.fit(examples, size);
      case NETWORK ->
          hiddenLayers == 0
              ? Line.fit(examples)
              : Network.fitAsSpline(examples.thinned(8192), hiddenLayers, size);
      case VECTOR -> VectorInput.fit(examples, hiddenLayers, size);
    };
  }

  private String name() {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    boolean layered = kind == Kind.NETWORK || kind == Kind.VECTOR;
    return size == 0 ? name() : name() + "(" + (layered ? hiddenLayers + "x" : "") + size + ")";
  }
}

package dev.ogive.table;

/** What a table's filter must achieve. Immutable. */
public final class FilterOptions {
  private final double falsePositiveRate;

  private FilterOptions(Builder builder) {
    falsePositiveRate = builder.falsePositiveRate;
  }

  public static FilterOptions defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  public double falsePositiveRate() {
    return falsePositiveRate;
  }

  /** Collects filter options, and refuses a bad one at once. */
  public static final class Builder {
    private double falsePositiveRate = 0.01;

    private Builder() {}

    /** The share of absent keys that may pass, from 0.0001 to 1 (no filter). Default: 0.01. */
    public Builder falsePositiveRate(double rate) {
      if (!(rate >= 0.0001 && rate <= 1)) {
        throw new IllegalArgumentException("falsePositiveRate must be from 0.0001 to 1: " + rate);
      }
      falsePositiveRate = rate;
      return this;
    }

    public FilterOptions build() {
      return new FilterOptions(this);
    }
  }
}

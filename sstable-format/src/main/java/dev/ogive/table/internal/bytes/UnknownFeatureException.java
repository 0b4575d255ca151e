package dev.ogive.table.internal.bytes;

/** Intact bytes name a kind of model, filter or codec that only a later release knows. */
public final class UnknownFeatureException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnknownFeatureException(String feature) {
    super(feature);
  }
}

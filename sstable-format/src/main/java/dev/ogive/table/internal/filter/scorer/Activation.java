package dev.ogive.table.internal.filter.scorer;

/** Rational stand-ins for tanh and the logistic function, which round alike on every JVM. */
final class Activation {
  private Activation() {}

  static float tanh(float x) {
    if (Math.abs(x) >= 3) {
      return x > 0 ? 1 : -1;
    }
    float square = x * x;
    return x * (27 + square) / (27 + 9 * square);
  }

  static float sigmoid(float x) {
    return 0.5f + 0.5f * tanh(0.5f * x);
  }
}
